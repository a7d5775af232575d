apiVersion: 1
providers:
  - name: Rebate Advisor
    type: file
    options: {path: /etc/grafana/dashboards}
