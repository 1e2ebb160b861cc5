FROM python:3.13-slim AS build
RUN python -m venv /opt/afrr
WORKDIR /source
COPY requirements.txt .
RUN /opt/afrr/bin/pip install --no-cache-dir --no-deps --requirement requirements.txt
COPY . .
RUN /opt/afrr/bin/pip install --no-cache-dir --no-deps .

FROM python:3.13-slim
# A new volume takes its owner from the folder that it is mounted on.
RUN useradd --uid 10001 --create-home --home-dir /var/lib/afrr --skel /dev/null afrr
COPY --from=build /opt/afrr /opt/afrr
ENV PATH=/opt/afrr/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
WORKDIR /var/lib/afrr
EXPOSE 8000
ENTRYPOINT ["afrr"]
CMD ["web", "--host", "0.0.0.0"]
