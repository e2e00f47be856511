# These tags follow .NET 10's patches: build with --pull to get the latest.
ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/runtime:10.0

FROM ${SDK_IMAGE} AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Worker --configuration Release --output /app

FROM ${RUNTIME_IMAGE}
COPY --from=build /app /app
ENV PATH="/app:${PATH}"
WORKDIR /tmp
# The runtime image's user "app", by number so that Kubernetes can tell that it is not root.
USER 1654
ENTRYPOINT ["/app/vpp"]
CMD ["run"]
