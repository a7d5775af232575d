# The service's config under Compose. docs/service.md lists the keys.
ledger:
  zone: America/New_York
