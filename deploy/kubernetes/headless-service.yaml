apiVersion: v1
kind: Service
metadata:
  name: rebate-advisor-pods
spec:
  clusterIP: None
  # Prometheus must also find the instances that are not ready.
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: rebate-advisor}
  ports:
    - {name: http, port: 8080, targetPort: http}
