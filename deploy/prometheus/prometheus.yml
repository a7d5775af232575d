global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [rules.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  # The rules and the Grafana dashboard rely on this job name.
  - job_name: rebate-advisor
    authorization:
      credentials_file: /run/secrets/rebate_http_token
    static_configs:
      - targets: ["advisor:8080"]
    # Where fix-gateway/compose.yaml adds the FIX gateway.
    file_sd_configs:
      - files: [/etc/prometheus-targets/*.yml]
