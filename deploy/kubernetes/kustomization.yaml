apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - stateful-set.yaml
  - service.yaml
  - headless-service.yaml
  - disruption-budget.yaml
images:
  # Set newName to where you pushed the image.
  - {name: rebate-advisor, newName: rebate-advisor, newTag: 0.1.0}
# A generated name changes with the content, which restarts the pods.
configMapGenerator:
  - name: rebate-advisor-config
    files: [service.yaml=config.yaml]
  - name: rebate-advisor-kafka
    literals: ["bootstrap=kafka:9092"]
