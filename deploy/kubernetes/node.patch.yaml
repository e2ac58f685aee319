# What the pods of all three roles have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      labels:
        app.kubernetes.io/name: telepresence
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "20080"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: node
          image: telepresence
          envFrom:
            # TELEPRESENCE_CLUSTER_SECRET, and TELEPRESENCE_API_TOKEN if the API is wanted.
            - secretRef:
                name: telepresence
          env:
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: TELEPRESENCE_CLUSTER_ADDRESS
              value: $(POD_IP);5701
          startupProbe:
            httpGet: {path: /health/live, port: 20080}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: 20080}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: 20080}
            periodSeconds: 2
            timeoutSeconds: 2
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: home, mountPath: /var/lib/telepresence}
            - {name: tmp, mountPath: /tmp}
            - {name: config, mountPath: /etc/telepresence, readOnly: true}
      volumes:
        - {name: home, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
        - name: config
          configMap:
            name: telepresence
