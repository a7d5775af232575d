# From the project's root: docker build -f deploy/Dockerfile -t rebate-advisor:0.1.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
# The launcher builds the jar on first use.
RUN --mount=type=cache,target=/root/.m2 ./rebate-advisor --version \
 && mkdir /dist \
 && cp -r rebate-advisor LICENSE NOTICE examples streams-app/target/rebate-advisor.jar streams-app/target/lib /dist \
 && chmod -R a+rX /dist

# A full JDK, because Chronicle Map does not start without the compiler.
FROM eclipse-temurin:17-jdk
RUN groupadd --gid 10001 rebate \
 && useradd --uid 10001 --gid 10001 --home-dir /var/lib/rebate --no-create-home --shell /usr/sbin/nologin rebate \
 && install -d -o 10001 -g 10001 /var/lib/rebate
COPY --from=build /dist /opt/rebate-advisor
ENV PATH=/opt/rebate-advisor:$PATH
# A container would make its archive of classes anew on every run.
ENV XDG_CACHE_HOME=/dev/null
USER 10001:10001
WORKDIR /var/lib/rebate
EXPOSE 8080
# The launcher holds the JVM flags, and execs the JVM so that it gets SIGTERM.
ENTRYPOINT ["rebate-advisor"]
CMD ["--help"]
