# Untested: this image has not been built or run. See docs/operations.md.
FROM python:3.12-slim AS build
COPY . /source
RUN python -m venv /opt/robustpop \
    && /opt/robustpop/bin/pip install --no-cache-dir --requirement /source/requirements.txt /source

FROM python:3.12-slim
COPY --from=build /opt/robustpop /opt/robustpop
RUN useradd --create-home robustpop && install -d -o robustpop -m 700 /data
USER robustpop
ENV PATH=/opt/robustpop/bin:$PATH ROBUSTPOP_DATA_DIR=/data NUMBA_CACHE_DIR=/data/numba
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["robustpop"]
CMD ["serve", "--host", "0.0.0.0"]
