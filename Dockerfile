# Debian, because WeasyPrint has crashed on Alpine's Pango.
FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/*

COPY requirements.txt /src/
RUN pip install --no-cache-dir --require-hashes --requirement /src/requirements.txt
COPY . /src
RUN pip install --no-cache-dir --no-deps /src && rm -rf /src

# A new volume takes its owner from the folder that it is mounted on.
RUN useradd --create-home --uid 10001 gustline \
    && install --directory --owner gustline --group gustline --mode 700 /archive /backups
USER gustline
WORKDIR /home/gustline
# It holds the data folder. A volume on that folder itself would hide one that is mounted above it.
VOLUME /home/gustline
# A published port does not reach the container's loopback. Gustline listens here only once it has a person or a key.
ENV GUSTLINE_HOST=0.0.0.0
EXPOSE 8000
CMD ["gustline", "serve"]
