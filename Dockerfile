# docker build -t gyrus .
# docker run --rm --user "$(id -u):$(id -g)" -v "$PWD:/data" gyrus demo
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
RUN apt-get update && apt-get install -y --no-install-recommends npm
WORKDIR /source
COPY . .
RUN dotnet publish src/Gyrus.Cli --use-current-runtime -p:Precompile=true -p:Viewer=required -o /opt/gyrus && cp LICENSE NOTICE /opt/gyrus

FROM mcr.microsoft.com/dotnet/runtime:10.0
RUN apt-get update && apt-get install -y --no-install-recommends dcm2niix && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/gyrus /opt/gyrus
RUN ln -s /opt/gyrus/Gyrus.Cli /usr/local/bin/gyrus

# A user given by --user has no home, so installed atlases are kept with the data.
ENV GYRUS_ATLAS_CACHE=/data/.gyrus-atlases
WORKDIR /data
ENTRYPOINT ["gyrus"]
