FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/ergorota \
    && /opt/ergorota/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --user-group --no-create-home --home-dir /data ergorota \
    && install --directory --owner ergorota --group ergorota --mode 0700 /data
COPY --from=build /opt/ergorota /opt/ergorota
ENV PATH=/opt/ergorota/bin:$PATH ERGOROTA_DATA_DIR=/data
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=30s \
    CMD ["python", "-c", "from http.client import HTTPConnection as C; c = C('127.0.0.1', 8000, timeout=8); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["ergorota", "serve", "--host", "0.0.0.0"]
