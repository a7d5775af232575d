apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: rebate-advisor
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: rebate-advisor}
