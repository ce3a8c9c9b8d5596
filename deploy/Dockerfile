# One image for all services. Build it from the root: docker build -f deploy/Dockerfile -t hhc .
FROM node:22-slim AS pages
WORKDIR /source
COPY services/pages .
RUN node bundle.js /pages

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY contracts contracts
COPY services services
COPY deploy/local deploy/local
COPY --from=pages /pages artifacts/pages
RUN dotnet publish services/HhcEvents.Cli --configuration Release --use-current-runtime --no-self-contained \
    -p:RunAnalyzers=false -p:SkipPageBundling=true --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
USER $APP_UID
ENV HHC_LISTEN=http://0.0.0.0:8080
EXPOSE 8080
# The image has no curl.
HEALTHCHECK --interval=5s --timeout=5s --start-period=90s CMD ["bash", "-c", \
    "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["dotnet", "/app/hhc.dll"]
CMD ["serve"]
