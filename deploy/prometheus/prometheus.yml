# An example. docs/metrics.md says how to make the token.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - rules.yml

scrape_configs:
  - job_name: pasaj
    authorization:
      credentials_file: pasaj.token
    static_configs:
      - targets: ["127.0.0.1:8300"]
