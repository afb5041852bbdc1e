# The paths are regular expressions, tried from the longest to the shortest. Health and metrics stay inside.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: sojourn
  annotations:
    nginx.ingress.kubernetes.io/use-regex: "true"
    nginx.ingress.kubernetes.io/proxy-body-size: 8g
    nginx.ingress.kubernetes.io/proxy-request-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
spec:
  ingressClassName: nginx
  tls:
    - {hosts: [sojourn.example.org], secretName: sojourn-tls}
  rules:
    - host: sojourn.example.org
      http:
        paths:
          - path: /api/programmes/[^/]+/analyses/[^/]+/?$
            pathType: ImplementationSpecific
            backend:
              service: {name: sojourn-fit, port: {name: http}}
          - path: /api/programmes/[^/]+/analyses
            pathType: ImplementationSpecific
            backend:
              service: {name: sojourn-estimand, port: {name: http}}
          - path: /api/programmes
            pathType: ImplementationSpecific
            backend:
              service: {name: sojourn-ingest, port: {name: http}}
          - path: /(api/|web/|$)
            pathType: ImplementationSpecific
            backend:
              service: {name: sojourn-estimand, port: {name: http}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sojourn
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: sojourn}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchExpressions:
              - {key: kubernetes.io/metadata.name, operator: In, values: [ingress-nginx, monitoring]}
      ports:
        - {port: 8080}
  # Add a rule for your OIDC issuer, if you use one.
  egress:
    - to:
        - podSelector:
            matchLabels: {strimzi.io/cluster: sojourn}
      ports:
        - {port: 9093}
    - to:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: kube-system}
      ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
