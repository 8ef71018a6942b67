FROM python:3.11.14-slim-bookworm AS base
# The base has no bytecode and a container cannot write any, so every restart would compile the standard library.
RUN python -m compileall -q -x '/(idlelib|lib2to3|site-packages|test|tkinter|turtledemo)/' /usr/local/lib/python3.11

FROM base AS build
WORKDIR /source
COPY . .
RUN python -m venv --without-pip /opt/pasaj \
    && python -m pip --python /opt/pasaj/bin/python install --no-cache-dir --constraint constraints.txt .

FROM base
# A new volume takes its owner from the folder that it is mounted on.
RUN useradd --uid 10001 --user-group --no-create-home --home-dir /state --shell /usr/sbin/nologin pasaj \
    && install -d -o pasaj -g pasaj /state /secrets /secrets/broker /secrets/broker-2 /shares/postgres \
        /shares/concentrator /shares/controller /shares/interlocking /shares/supervision /shares/field
COPY --from=build /opt/pasaj /opt/pasaj
ENV PATH=/opt/pasaj/bin:$PATH
USER 10001:10001
WORKDIR /state
CMD ["pasaj", "--help"]
