version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
    - COMMENT_ENUM
    - COMMENT_MESSAGE
breaking:
  use:
    - FILE
  ignore:
    - proto/pasaj/v1/simulation.proto
