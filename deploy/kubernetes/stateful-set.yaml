apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: rebate-advisor
spec:
  serviceName: rebate-advisor-pods
  replicas: 2
  podManagementPolicy: Parallel
  # Lets one rebalance settle before a rollout starts the next.
  minReadySeconds: 30
  selector:
    matchLabels: {app.kubernetes.io/name: rebate-advisor}
  template:
    metadata:
      labels: {app.kubernetes.io/name: rebate-advisor}
    spec:
      # The service takes up to 25 s to stop.
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: rebate-advisor}
      containers:
        - name: advisor
          image: rebate-advisor
          args:
            - serve
            - --bootstrap=$(KAFKA_BOOTSTRAP)
            - --http-host=0.0.0.0
            - --http-port=8080
            - --state-dir=/var/lib/rebate
            - --config=/etc/rebate/service.yaml
          env:
            - name: KAFKA_BOOTSTRAP
              valueFrom:
                configMapKeyRef: {name: rebate-advisor-kafka, key: bootstrap}
            - name: REBATE_HTTP_TOKEN
              valueFrom:
                secretKeyRef: {name: rebate-advisor-token, key: token}
          ports:
            - {name: http, containerPort: 8080}
          # A restart would not mend Kafka or speed up a restore, so only readiness asks /ready.
          startupProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 36
          livenessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # Every instance is briefly unready in a rebalance, which must not empty the Service.
          readinessProbe:
            httpGet: {path: /ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 6
          # The heap takes up to half of the memory; mapped tables and RocksDB use the rest.
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: state, mountPath: /var/lib/rebate}
            - {name: config, mountPath: /etc/rebate, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: config
          configMap: {name: rebate-advisor-config}
        - name: tmp
          emptyDir: {sizeLimit: 1Gi}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
