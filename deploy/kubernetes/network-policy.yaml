# Hazelcast has neither authentication nor encryption: only our own pods may reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: cluster
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: telepresence
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: telepresence
      ports:
        - port: 5701
        - port: 5801
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - port: 20080
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: signaling
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: signaling
  policyTypes: [Ingress]
  ingress:
    - ports:
        - {port: 20060, protocol: UDP}
        - port: 20063
        - port: 20064
        - port: 20066
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: media
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: media
  policyTypes: [Ingress]
  ingress:
    - ports:
        - {port: 20070, protocol: UDP}
        - {port: 21000, endPort: 21255, protocol: UDP}
---
# It opens callers' documents, so it may reach nothing but the other nodes and DNS.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: presentation
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: presentation
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: telepresence
    - ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
