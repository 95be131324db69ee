# The settings of ambit.service. Each key is an option of `ambit serve --help`.
# Every user can read this file, so keys and passwords go in /etc/ambit/secrets.env.

data: /var/lib/ambit
listen: 127.0.0.1:7480

# In place of `data`, for many nodes:
# database: postgresql://ambit@db1,db2/ambit

# Behind a proxy:
# public-url: https://access.example.com
# trusted-proxy: [127.0.0.1]

# Without one. The user `ambit` must be able to read both files.
# tls-cert: /etc/ambit/cert.pem
# tls-key: /etc/ambit/key.pem

# decision-log: /var/log/ambit/decisions.jsonl
