# A network of lines on one machine. docs/deployment.md has the settings, which go into a file .env beside this one.
name: pasaj

x-confined: &confined
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: {driver: json-file, options: {max-size: 10m, max-file: "5"}}
  depends_on:
    init: {condition: service_completed_successfully}

x-pasaj: &pasaj
  <<: *confined
  image: pasaj:0.1.0
  pull_policy: never # init builds it
  user: "10001:10001"
  init: true

x-check: &check {interval: 5s, timeout: 5s, retries: 3, start_period: 60s}

# No node waits for a broker: one that does not start must not keep the roads closed.
x-node: &node
  <<: *pasaj
  environment: &environment
    PASAJ_BROKER: mqtts://broker:8883 mqtts://broker-2:8884
    PASAJ_LOG: ${PASAJ_LOG:-text}
    PASAJ_READY_PORT: "8301"
  healthcheck:
    <<: *check
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/8301 && printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3 && grep '"ready":.true' <&3

x-network: &network ${PASAJ_NETWORK:-./deploy/compose/example}:/network:ro

services:
  # Makes the secrets that are missing, gives each service its own, and ends.
  init:
    <<: *pasaj
    build: .
    restart: "no"
    depends_on: {}
    network_mode: none
    entrypoint: [python, /share.py]
    command: >-
      pasaj init /network/lines --state /secrets --listen 0.0.0.0 --broker-port 8883 --broker-port 8884
      --tls broker --tls broker-2 --tls ${PASAJ_BROKER_NAME:-localhost}
    volumes:
      - *network
      - ./deploy/compose/share.py:/share.py:ro
      - secrets:/secrets
      - broker:/secrets/broker
      - broker-2:/secrets/broker-2
      - postgres-password:/shares/postgres
      - concentrator:/shares/concentrator
      - controller:/shares/controller
      - interlocking:/shares/interlocking
      - supervision:/shares/supervision
      - field:/shares/field

  broker:
    <<: *pasaj
    command: nats-server --config /secrets/broker/nats.conf
    volumes: ["broker:/secrets/broker"]
    ports: ["${PASAJ_BROKER_ADDRESS:-127.0.0.1}:8883:8883"]
    healthcheck:
      <<: *check
      test: [CMD, python, -Sc, "import ssl; ssl.get_server_certificate(('127.0.0.1', 8883))"]

  broker-2:
    <<: *pasaj
    command: nats-server --config /secrets/broker-2/nats.conf
    volumes: ["broker-2:/secrets/broker-2"]
    ports: ["${PASAJ_BROKER_ADDRESS:-127.0.0.1}:8884:8884"]
    healthcheck:
      <<: *check
      test: [CMD, python, -Sc, "import ssl; ssl.get_server_certificate(('127.0.0.1', 8884))"]

  # It has no network. Supervision reaches it through a socket in a volume.
  postgres:
    <<: *confined
    image: postgres:15.18-bookworm
    user: "999:999"
    network_mode: none
    entrypoint: [sh, /postgres.sh]
    stop_signal: SIGINT # with SIGTERM it would wait for its clients to leave
    stop_grace_period: 60s
    shm_size: 256m
    volumes:
      - ./deploy/compose/postgres.sh:/postgres.sh:ro
      - postgres:/var/lib/postgresql/data
      - postgres-password:/secrets:ro
      - postgres-socket:/run/postgresql
    healthcheck:
      <<: *check
      test: [CMD, pg_isready, --host, /run/postgresql]

  concentrator:
    <<: *node
    command: pasaj run concentrator /network/lines --state /state
    volumes: [*network, "concentrator:/state"]

  controller:
    <<: *node
    command: pasaj run controller /network/lines --state /state
    volumes: [*network, "controller:/state"]

  interlocking:
    <<: *node
    command: pasaj run interlocking /network/lines --state /state
    volumes: [*network, "interlocking:/state"]

  supervision:
    <<: *node
    command: pasaj run supervision /network/lines --state /state --listen 0.0.0.0 --port ${PASAJ_PORT:-8300} --allow-plaintext
    environment:
      <<: *environment
      PASAJ_DATABASE: postgresql://pasaj@/pasaj?host=/run/postgresql
      PGPASSFILE: /state/pgpass
    volumes: [*network, "supervision:/state", "postgres-socket:/run/postgresql:ro"]
    ports: ["127.0.0.1:${PASAJ_PORT:-8300}:${PASAJ_PORT:-8300}"]
    depends_on:
      postgres: {condition: service_healthy}

  # Invented trains and equipment. PASAJ_SIMULATE=0 leaves it out, and it refuses a network with no folder traffic.
  simulated-field:
    <<: *node
    scale: ${PASAJ_SIMULATE:-1}
    command: pasaj run field /network/lines --state /state --scenario /network/traffic
    volumes: [*network, "field:/state"]

volumes:
  secrets:
  broker:
  broker-2:
  postgres:
  postgres-password:
  postgres-socket:
  concentrator:
  controller:
  interlocking:
  supervision:
  field:
