# An example. Put your own mail server, addresses and webhook in place of those under example.com.
global:
  smtp_smarthost: mail.example.com:587
  smtp_from: rebate-advisor@example.com

route:
  receiver: operations
  group_by: [alertname, book, subject]
  routes:
    # News, such as a model going live, is for the dashboard.
    - matchers: ['severity="info"']
      receiver: nobody
    - matchers: ['team="surveillance"']
      receiver: surveillance
      group_by: [subject]

receivers:
  - name: nobody
  - name: surveillance
    email_configs:
      - {to: surveillance@example.com, send_resolved: true}
  - name: operations
    webhook_configs:
      - {url: "https://chat.example.com/hooks/rebates", send_resolved: true}
