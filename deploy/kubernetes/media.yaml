# Callers send media straight to the machine that mixes their bridge, so its ports are host ports
# and a machine runs one media pod. The host's network is not used: no network policy would apply.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: media
spec:
  strategy:
    # The old pod must free its host ports; it first moves its calls to the other pods.
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  selector:
    matchLabels:
      app.kubernetes.io/component: media
  template:
    metadata:
      labels:
        app.kubernetes.io/component: media
    spec:
      containers:
        - name: node
          args: [--role=media, --config=/etc/telepresence/telepresence.cfg]
          env:
            - name: TELEPRESENCE_PUBLIC_ADDRESS
              valueFrom:
                fieldRef:
                  fieldPath: status.hostIP
          ports:
            - {name: ice, containerPort: 20070, hostPort: 20070, protocol: UDP}
          resources:
            # No CPU limit: throttling would stall the audio clock.
            requests: {cpu: "2", memory: 1Gi}
            limits: {memory: 2Gi}
          volumeMounts:
            - {name: recordings, mountPath: /recordings}
      volumes:
        - name: recordings
          persistentVolumeClaim:
            claimName: recordings
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: recordings
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 100Gi
---
# The target leaves room for the calls of a pod that dies.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: media
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: media}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 40}
  behavior:
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - {type: Pods, value: 1, periodSeconds: 120}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: media
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/component: media
