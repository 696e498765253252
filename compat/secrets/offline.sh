# Sourced. Leaves the SDKs only dummy credentials, and no credential chain or metadata address to try.
unset "${!AWS_@}" "${!GOOGLE_@}" "${!AZURE_@}" {http,https,all,grpc}_proxy {HTTP,HTTPS,ALL}_PROXY
export AWS_ACCESS_KEY_ID=dummy AWS_SECRET_ACCESS_KEY=dummy AWS_REGION=eu-west-1
export AWS_CONFIG_FILE=/dev/null AWS_SHARED_CREDENTIALS_FILE=/dev/null
export AWS_EC2_METADATA_DISABLED=true METADATA_SERVER_DETECTION=none
# No server can have this port. with-moto gives its own.
export AWS_ENDPOINT_URL=http://127.0.0.1:0
export AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED=true
