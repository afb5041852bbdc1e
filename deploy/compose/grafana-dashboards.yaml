apiVersion: 1
providers:
  - name: sojourn
    options: {path: /etc/grafana/dashboards}
