# Adds the FIX gateway to ../compose.yaml, to which paths are relative. See docs/guides/fix-gateway.md.
services:
  fix-gateway:
    image: rebate-advisor:0.1.0
    restart: unless-stopped
    command:
      - fix-gateway
      - --sessions=/etc/rebate/fix/sessions.cfg
      - --bootstrap=kafka:19092
      - --http-host=0.0.0.0
      - --http-port=8081
    environment:
      REBATE_HTTP_TOKEN: ${REBATE_HTTP_TOKEN:?set it to a long random string}
      FIX_PASSWORD: ${FIX_PASSWORD:?set it to the password of the session}
      FIX_STORE_PASSWORD: ${FIX_STORE_PASSWORD:?set it to the password of venue.jks}
    volumes: ["./fix-gateway:/etc/rebate/fix:ro"]
    read_only: true
    # Native libraries are unpacked there and loaded.
    tmpfs: ["/tmp:exec,mode=1777"]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    mem_limit: 1g
    stop_grace_period: 40s
    depends_on:
      advisor: {condition: service_healthy}

  prometheus:
    volumes: ["./fix-gateway/targets.yml:/etc/prometheus-targets/fix-gateway.yml:ro"]
