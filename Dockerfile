FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/rbcweb \
    && /opt/rbcweb/bin/pip install --no-cache-dir --constraint /source/requirements.txt \
        '/source[studies,s3]'

FROM python:3.11-slim-bookworm
# WeasyPrint draws packets with Pango.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        fonts-dejavu-core libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 rbcweb \
    && install --directory --owner rbcweb --mode 700 /data /backups
COPY --from=build /opt/rbcweb /opt/rbcweb
ENV PATH=/opt/rbcweb/bin:$PATH RBC_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /home/rbcweb
VOLUME ["/data", "/backups"]
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=2m \
    CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/health', timeout=8)"]
CMD ["rbcweb", "serve", "--host", "0.0.0.0"]
