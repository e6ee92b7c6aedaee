# One image for every service. Build it from the repository's root: docker build -f docker/Dockerfile .
FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY requirements/ requirements/
RUN pip install --no-cache-dir --no-deps -r requirements/build.txt \
    && python -m venv /opt/fluxledger \
    && /opt/fluxledger/bin/pip install --no-cache-dir --no-deps -r requirements/run.txt
COPY . .
RUN pip wheel --no-cache-dir --no-deps --no-build-isolation --wheel-dir /wheels . \
    && /opt/fluxledger/bin/pip install --no-cache-dir --no-deps /wheels/fluxledger-*.whl

FROM python:3.11-slim-bookworm
# Debian drops a package's old versions with each security update, so a pin would break the build.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install -y --no-install-recommends libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home fluxledger \
    && install -d -o fluxledger -m 700 /data
COPY --from=build /opt/fluxledger /opt/fluxledger
ENV PATH=/opt/fluxledger/bin:$PATH FLUXLEDGER_DATA_DIR=/data
USER 10001
EXPOSE 8000
CMD ["fluxledger", "serve", "--host", "0.0.0.0"]
