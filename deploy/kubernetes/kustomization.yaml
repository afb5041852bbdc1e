apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: sojourn
resources: [kafka.yaml, topics.yaml, users.yaml, ingest.yaml, fit.yaml, estimand.yaml, network.yaml, monitoring.yaml]
images:
  - {name: sojourn, newTag: 0.1.0}
generatorOptions:
  # Grafana's sidecar picks dashboards up by this label.
  labels: {grafana_dashboard: "1"}
configMapGenerator:
  - name: sojourn
    literals:
      - SOJOURN_DATA=data
      - SOJOURN_TOKENS=access/tokens.yaml
      - SOJOURN_KAFKA=sojourn-kafka-bootstrap:9093
      - SOJOURN_KAFKA_CLIENT_SECURITY_PROTOCOL=SASL_SSL
      - SOJOURN_KAFKA_CLIENT_SASL_MECHANISM=SCRAM-SHA-512
      - SOJOURN_KAFKA_CLIENT_SSL_TRUSTSTORE_TYPE=PEM
      - SOJOURN_KAFKA_CLIENT_SSL_TRUSTSTORE_LOCATION=kafka-ca/ca.crt
  - name: sojourn-dashboard
    files: [grafana-dashboard.json]
