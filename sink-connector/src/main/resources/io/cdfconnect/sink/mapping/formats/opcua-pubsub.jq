# OPC UA PubSub in JSON (Part 14, versions 1.04 and 1.05), in any of its field encodings.

def is_one_of(choices): any(. == choices; .);
def has_only($names): type == "object" and keys - $names == [];
def has_any($names): type == "object" and keys - $names != keys;

# A DataValue or a variant. Any other object is a structure, which the mapping refuses.
def is_wrapper:
  has_only(["Value", "SourceTimestamp", "ServerTimestamp", "Status", "StatusCode", "UaType", "Type",
    "Body", "Dimensions", "SourcePicoseconds", "ServerPicoseconds", "SourcePicoSeconds",
    "ServerPicoSeconds", "NodeId", "DisplayName", "DataType"]);
def is_status: has_only(["Code", "Symbol"]) and length > 0;

# A status is a number, a symbol or {"Code", "Symbol"}, from which Good leaves both out.
def code: if has_only(["Code", "Symbol"]) then .Code // .Symbol // 0 else . end;
def is_bad: (numbers | . >= 2147483648) // (strings | startswith("Bad")) // false;

# The earliest DateTime, of .NET or of OPC UA, stands for no time.
def time: select((strings | startswith("0001-01-01") or startswith("1601-01-01")) // false | not);

# A field as {value, type, status, time}.
def unwrap:
  if is_wrapper then
    (if has("Body") then .Body else .Value end | unwrap) as $inner
    | {
        value: $inner.value,
        type: ($inner.type // .UaType // .Type),
        status: ([.Status, .StatusCode, $inner.status | values | code] | .[0]),
        time: ((.SourceTimestamp | time) // (.ServerTimestamp | time) // $inner.time)
      }
  elif is_status then {value: code, type: 19}
  elif has_only(["Text", "Locale"]) then {value: .Text, type: 21}
  else {value: .}
  end;

# Where a field has no room for a status, a Bad StatusCode is sent in place of its value.
def field:
  unwrap
  | if (.type == 19 or .type == "StatusCode") and .status == null and .time == null
      and (.value | is_bad) then {status: .value} else . end;

# Without a type, text may also be a 64-bit integer or a special float.
def is_string:
  if .type == 12 or .type == "String" or .type == 21 or .type == "LocalizedText" then true
  elif .type == null and (.value | type) == "string"
  then (.value | test("^(0|-?[1-9][0-9]*|NaN|-?Infinity)$") | not) // null
  else null
  end;

def items($network):
  . as $message
  | (.PublisherId // $network.PublisherId) as $publisher
  | ([$publisher, .DataSetWriterId | values | "\(.)." | select(. != ".")] | join("")) as $prefix
  | [.Payload | to_entries[] | {name: .key} + (.value | field)] as $fields
  # Some publishers send only the upper 16 bits of the message's status, as the binary encoding does.
  | (.Status | code | if type == "number" and . >= 16384 and . < 65536 then . * 65536 else . end)
  # Others repeat a field's status there, which then says nothing of the other fields.
  | (. as $status | if any($fields[]; .status == $status) then null else . end) as $overall
  | $fields[]
  | {
      externalId: ($prefix + .name),
      timestamp: (.time // ($message.Timestamp | time) // ($network.Timestamp | time) // null),
      value,
      status: (if .status == null then $overall else .status end
        | if . == 0 or . == "Good" then null else . end),
      isString: is_string,
      publisherId: $publisher,
      dataSetWriterId: $message.DataSetWriterId,
      dataSetWriterName: $message.DataSetWriterName,
      field: .name
    };

def is_control:
  .MessageType | is_one_of("ua-keepalive", "ua-metadata", "ua-status", "ua-connection", "ua-application",
    "ua-endpoints", "ua-action-request", "ua-action-response", "ua-action-metadata",
    "ua-action-responder");

# Gives the items of a message of any kind, or the reason why it has none.
def message($network):
  ["DataSetWriterId", "DataSetWriterName", "SequenceNumber", "MetaDataVersion", "MinorVersion",
    "MessageType"] as $header
  | if type == "array" then .[] | message($network)
    elif type != "object" then "An OPC UA PubSub message must be an object"
    elif is_control then empty
    elif .MessageType | is_one_of(null, "ua-data", "ua-keyframe", "ua-deltaframe") | not
    then "An OPC UA message of type \(.MessageType) holds no datapoints"
    elif $network == null and has("Messages") then . as $outer | .Messages | message($outer)
    elif .Payload | type == "object" then items($network)
    # In version 1.04, a keep-alive is only a header. So is a network message with nothing in it.
    elif has_any($header) and .Payload == null
      and has_only($header + ["MessageId", "PublisherId", "WriterGroupName", "DataSetClassId",
        "Timestamp", "Status", "Payload"])
    then empty
    # The headers are optional. Without any, only its fields show that a message is OPC UA.
    elif (has_any($header + ["Payload"]) | not)
      and ($network != null or (length > 0 and all(.[]; is_wrapper and length > 0)))
    then {Payload: .} | items($network)
    else "The message is not OPC UA PubSub JSON: it has neither Messages nor a Payload"
    end;

# Passes items on, and raises the first reason last, so that an odd reading spares the others.
def errors_last(outputs):
  foreach (outputs, null) as $next (null; . // if ($next | type) == "string" then $next else null end;
    if $next == null then strings | error(.) else $next | objects end);

errors_last(message(null))
