# The service's config under Compose. docs/operating/service.md lists the keys.
ledger:
  zone: America/New_York
