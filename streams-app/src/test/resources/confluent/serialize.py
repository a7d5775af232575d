"""Frames records with Confluent's own serializers. The mock registry needs no server.

Usage: serialize.py json SCHEMA_FILE | avro | protobuf | check
Reads a JSON object a line, and writes each record's bytes as a line of hex.
"check" only loads the client.
"""

import json
import pathlib
import sys

from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroSerializer
from confluent_kafka.schema_registry.json_schema import JSONSerializer
from confluent_kafka.schema_registry.protobuf import ProtobufSerializer
from confluent_kafka.serialization import MessageField, SerializationContext
from google.protobuf.json_format import ParseDict
from google.protobuf.struct_pb2 import Struct

registry = SchemaRegistryClient.new_client({"url": "mock://"})
context = SerializationContext("events", MessageField.VALUE)
kind = sys.argv[1]
if kind == "check":
    sys.exit()
events = [json.loads(line) for line in sys.stdin]

if kind == "json":
    serialize = JSONSerializer(pathlib.Path(sys.argv[2]).read_text("utf-8"), registry)
elif kind == "avro":
    fields = [{"name": key, "type": ["string", "double"]} for key in events[0]]
    schema = {"type": "record", "name": "Event", "fields": fields}
    serialize = AvroSerializer(registry, json.dumps(schema))
else:
    serialize = ProtobufSerializer(Struct, registry)
    events = [ParseDict(event, Struct()) for event in events]

for event in events:
    print(serialize(event, context).hex())
