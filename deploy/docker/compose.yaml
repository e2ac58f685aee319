# One host, with up to eight media nodes:
#   export TELEPRESENCE_CLUSTER_SECRET=$(openssl rand -hex 24)
#   docker compose -f deploy/docker/compose.yaml up --build --scale media=2
# The nodes use the host's network, so RTP needs no port mapping and the cluster stays on loopback.

x-node: &node
  image: telepresence
  entrypoint: [tini, --, /opt/telepresence/bin/claim-ports.sh]
  network_mode: host
  restart: unless-stopped
  # A media node hands its calls over before it stops.
  stop_grace_period: 45s
  cap_drop: [ALL]
  security_opt: [no-new-privileges]
  environment:
    TELEPRESENCE_CLUSTER_SECRET: ${TELEPRESENCE_CLUSTER_SECRET:?set it to a long random value}
  volumes:
    - ${CONFIG_FILE:-../../config/telepresence.cfg}:/var/lib/telepresence/telepresence.cfg:ro
    - data:/var/lib/telepresence
  healthcheck:
    test: [CMD-SHELL, "curl -fsS http://127.0.0.1:$$(cat /tmp/ops-port)/health/ready"]
    interval: 10s
    start_period: 30s

services:
  signaling:
    <<: *node
    command: [--role=signaling]
    build:
      context: ../..
      dockerfile: deploy/docker/Dockerfile
      args:
        BASE_IMAGE: ${BASE_IMAGE:-debian:bookworm-slim}
  media:
    <<: *node
    command: [--role=media]
    depends_on: [signaling]
  presentation:
    <<: *node
    command: [--role=presentation]
    depends_on: [signaling]

volumes:
  # Recordings, the self-signed certificate and the port slots.
  data:
