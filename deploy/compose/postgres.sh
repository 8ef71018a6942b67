#!/bin/sh
# In place of the image's own entry point, whose user would be a superuser and whose first start is not all or nothing.
set -eu
cd /var/lib/postgresql/data
if [ ! -d cluster ]; then
    password=$(cat /secrets/password)
    rm -rf draft
    initdb --pgdata draft --username postgres --auth reject --encoding UTF8 --no-locale --data-checksums --no-sync
    printf 'local all postgres peer\nlocal pasaj pasaj scram-sha-256\n' >draft/pg_hba.conf
    postgres --single -D draft -c exit_on_error=on -c log_min_error_statement=panic postgres >/dev/null <<SQL
CREATE ROLE pasaj LOGIN PASSWORD '$password'
CREATE DATABASE pasaj OWNER pasaj
SQL
    initdb --pgdata draft --sync-only
    mv draft cluster
fi
exec postgres -D cluster -c listen_addresses= -k /run/postgresql
