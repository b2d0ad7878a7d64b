# Telegraf's JSON: {"name", "tags", "fields", "timestamp"}, alone or in {"metrics": [...]}.
# The line-protocol format gives this program each line in the same shape.

# Kafka's timestamp as ISO text, since cdf.timestamp.unit describes the metrics' own numbers.
def kafka_time:
  $timestamp | numbers
  | (. / 1000 | floor | todateiso8601 | .[:19]) + "." + (. % 1000 + 1000 | tostring | .[1:]) + "Z";

# Telegraf's OPC UA inputs report a failed read in a field such as Quality="... (0x808C0000)".
def opcua_status: .Quality | strings | capture("[(](?<code>0x[48][0-9A-Fa-f]{7})[)]$") | .code;

def items:
  if type == "object" and (.name | type) == "string" and (.fields | type) == "object"
    and (.tags // {} | type) == "object" then .
  else error("A Telegraf metric needs a name, and its fields and tags as objects")
  end
  | .name as $measurement
  | (.tags // {}) as $tags
  | ([$tags | keys[] as $name | ";\($name)=\($tags[$name])"] | join("")) as $suffix
  | (.timestamp // kafka_time // null) as $time
  | ((.fields | opcua_status) // null) as $status
  | .fields | to_entries[]
  | {
      externalId: "\($measurement).\(.key)\($suffix)",
      timestamp: $time,
      value,
      status: (if .key == "Quality" then null else $status end),
      isString: ((.value | strings | true) // null),
      measurement: $measurement,
      field: .key,
      tags: $tags
    };

def metrics:
  if type == "array" then .[] | metrics
  elif type == "object" and (.metrics | type) == "array" then .metrics[]
  else .
  end;

# Passes items on, and raises the first reason last, so that an odd reading spares the others.
def errors_last(outputs):
  foreach (outputs, null) as $next (null; . // if ($next | type) == "string" then $next else null end;
    if $next == null then strings | error(.) else $next | objects end);

errors_last(metrics | try items catch .)
