apiVersion: v1
kind: Service
metadata:
  name: rebate-advisor
spec:
  selector: {app.kubernetes.io/name: rebate-advisor}
  ports:
    - {name: http, port: 8080, targetPort: http}
