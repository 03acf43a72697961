# From the root of the repository: docker build -f docker/Dockerfile -t depotwise .
FROM debian:12-slim AS build
WORKDIR /src
COPY . .
RUN ./dev build && cpack --config build/CPackConfig.cmake -B /packages

FROM debian:12-slim
RUN --mount=from=build,source=/packages,target=/packages \
    apt-get update \
    && apt-get install -y --no-install-recommends /packages/depotwise_*.deb ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 depotwise \
    && useradd --uid 10001 --gid 10001 --home-dir /var/lib/depotwise --shell /usr/sbin/nologin depotwise \
    && install -d -o 10001 -g 10001 /var/lib/depotwise

USER 10001:10001
WORKDIR /var/lib/depotwise
VOLUME /var/lib/depotwise
ENV DEPOTWISE_HOST=0.0.0.0 DEPOTWISE_PORT=8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=8s --start-period=15s \
    CMD curl --fail --silent --show-error "http://127.0.0.1:${DEPOTWISE_PORT}/readyz"
ENTRYPOINT ["depotwise"]
CMD ["serve", "--config", "/etc/depotwise/depotwise.toml"]
