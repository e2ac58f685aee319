# From the repository's root, after `deploy/run --version` has built the distribution:
#   docker build -f deploy/docker/Dockerfile -t telepresence .
# Any Debian or Ubuntu base whose default Java is 17 or later will do.
ARG BASE_IMAGE=debian:bookworm-slim
FROM ${BASE_IMAGE}

# With OFFICE=no the image is much smaller, and shares only PDFs and images.
ARG OFFICE=yes
COPY deploy/packages/run /tmp/packages
RUN set -eu; \
    if [ "$OFFICE" = no ]; then sed -i /^libreoffice/d /tmp/packages; fi; \
    apt-get update -qq; \
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
      default-jre curl tini $(sed '/^#/d; s/ .*//' /tmp/packages); \
    rm -rf /var/lib/apt/lists/* /tmp/packages; \
    useradd --uid 10001 --create-home --home-dir /var/lib/telepresence telepresence; \
    install -d -o telepresence /var/lib/telepresence/recordings /var/lib/telepresence/slots

COPY deploy/launcher/target/telepresence/telepresence /opt/telepresence
COPY deploy/docker/claim-ports.sh /opt/telepresence/bin/
RUN /opt/telepresence/bin/speed-up-start

USER 10001
WORKDIR /var/lib/telepresence
# tini reaps the LibreOffice processes that the presentation role restarts.
ENTRYPOINT ["tini", "--", "/opt/telepresence/bin/telepresence"]
