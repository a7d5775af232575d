# The FIX gateway on Kubernetes, as an initiator. See docs/guides/fix-gateway.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: rebate-fix-gateway
spec:
  # Two gateways with one session would keep taking it from each other.
  replicas: 1
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: rebate-fix-gateway}
  template:
    metadata:
      labels: {app.kubernetes.io/name: rebate-fix-gateway}
    spec:
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: fix-gateway
          image: rebate-advisor:0.1.0
          args:
            - fix-gateway
            - --sessions=/etc/rebate/fix/sessions.cfg
            - --bootstrap=kafka:9092
            - --http-host=0.0.0.0
            - --http-port=8081
          envFrom:
            - secretRef: {name: rebate-fix-passwords}
          env:
            - name: REBATE_HTTP_TOKEN
              valueFrom:
                secretKeyRef: {name: rebate-advisor-token, key: token}
          ports:
            - {name: http, containerPort: 8081}
          # No probe asks /ready: a restart would not bring the venue back.
          startupProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 5
            failureThreshold: 36
          livenessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: files, mountPath: /etc/rebate/fix, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: files
          secret: {secretName: rebate-fix-files}
        - name: tmp
          emptyDir: {sizeLimit: 256Mi}
