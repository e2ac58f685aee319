apiVersion: apps/v1
kind: Deployment
metadata:
  name: signaling
spec:
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/component: signaling
  template:
    metadata:
      labels:
        app.kubernetes.io/component: signaling
    spec:
      containers:
        - name: node
          args: [--role=signaling, --config=/etc/telepresence/telepresence.cfg]
          env:
            # The load balancer's address, which goes into Contact and Via.
            - name: TELEPRESENCE_PUBLIC_ADDRESS
              valueFrom:
                configMapKeyRef:
                  name: signaling-address
                  key: address
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {memory: 1Gi}
---
# A dialog lives on one pod, so each caller must keep reaching the same one, from their own address.
apiVersion: v1
kind: Service
metadata:
  name: signaling
spec:
  type: LoadBalancer
  externalTrafficPolicy: Local
  sessionAffinity: ClientIP
  sessionAffinityConfig:
    clientIP:
      timeoutSeconds: 86400
  selector:
    app.kubernetes.io/component: signaling
  ports:
    - {name: sip-udp, port: 20060, protocol: UDP}
    - {name: sip-tcp, port: 20063}
    - {name: sip-tls, port: 20064}
    - {name: https, port: 20066}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: signaling
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/component: signaling
