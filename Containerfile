# UNTESTED: no container engine has built or run this file. docs/install.md says how to use it.

FROM debian:12-slim AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates make
WORKDIR /src
COPY . .
RUN make package

FROM debian:12-slim
COPY --from=build /src/build/packages/ambit_*.deb /tmp/
# A fixed id, so that a volume outlives the image.
RUN useradd --uid 7480 --user-group --home-dir /var/lib/ambit --shell /usr/sbin/nologin ambit \
 && apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates /tmp/ambit_*.deb \
 && rm -rf /var/lib/apt/lists/* /tmp/ambit_*.deb
USER 7480:7480
ENV AMBIT_CONFIG=/etc/ambit/ambit.yaml AMBIT_LISTEN=0.0.0.0:7480
VOLUME /var/lib/ambit
EXPOSE 7480
ENTRYPOINT ["ambit"]
CMD ["serve"]
