# Kepware IoT Gateway: {"values": [{"id", "v", "q", "t"}]}, or its REST server's "readResults".

# The size of a number shows that it is in milliseconds from late 2001 on. Earlier times are spelled
# /Date(...)/, so that they are not taken for seconds.
def millis:
  if . >= 1000000000000 and . < 4102444800000 then .
  elif . >= 0 and . < 1000000000000 then "/Date(\(floor))/"
  else error("The time \(.) is not in milliseconds from 1970 to 2099")
  end;

def time:
  if type == "number" then millis
  else [strings | tonumber?] as [$number] | if $number then $number | millis else . end
  end;

def quality: if has("q") then .q else .s end;

def status:
  if quality == true or quality == "true" or quality == 1 then "Good"
  elif quality == false or quality == "false" or quality == 0 then "Bad"
  # A template may leave the quality out, but under another name it would go unread.
  elif quality == null and keys - ["id", "v", "t"] == [] then null
  else error("The Kepware tag \(.id) needs a q of true or false")
  end;

# A failed read may have no value, or an empty one.
def value:
  if .v != null and .v != "" then .v
  elif status == "Bad" then null
  elif has("v") then .v
  else error("The Kepware tag \(.id) has no v")
  end;

def is_string:
  if (.v | type) != "string" then null
  else value | (. != null and . != "NaN" and . != "Infinity" and . != "-Infinity") // null
  end;

def item:
  if type != "object" or .id == null then error("A Kepware reading needs an id")
  else {externalId: .id, timestamp: (.t | time), value: value, status: status, isString: is_string, id}
  end;

def readings:
  if type == "array" then .[] | readings
  else (objects | .values // .readResults | arrays)
    // error("The message is not from Kepware's IoT Gateway: it has no array named values")
    | .[]
  end;

# An odd reading spares the others: the items after it follow, and its reason is raised last.
def after_first_odd:
  foreach (readings? | try item catch null) as $next (false; . or $next == null; select(.) | $next | objects);

. as $message | try (readings | item) catch (($message | after_first_odd), error(.))
