# Kepware IoT Gateway: {"values": [{"id", "v", "q", "t"}]}, or its REST server's "readResults".

# Epoch milliseconds are spelled /Date(...)/, so that the unit does not depend on the number's size.
def time:
  if type == "number" then
    if . >= 0 and . < 4102444800000 then "/Date(\(floor))/"
    else error("The time \(.) is not in milliseconds from 1970 to 2099")
    end
  else [strings | tonumber?] as [$number] | if $number then $number | time else . end
  end;

def status:
  (if has("q") then .q else .s end) as $q
  | if $q == true or $q == "true" or $q == 1 then "Good"
    elif $q == false or $q == "false" or $q == 0 then "Bad"
    # A template may leave the quality out, but under another name it would go unread.
    elif $q == null and keys - ["id", "v", "t"] == [] then null
    else error("The Kepware tag \(.id) needs a q of true or false")
    end;

def item:
  if type != "object" or .id == null then error("A Kepware reading needs an id") else . end
  | status as $status
  | if has("v") or $status == "Bad" then . else error("The Kepware tag \(.id) has no v") end
  | (if $status == "Bad" and .v == "" then null else .v end) as $value
  | {
      externalId: .id,
      timestamp: (.t | time),
      value: $value,
      status: $status,
      isString: ($value | (strings | . != "NaN" and . != "Infinity" and . != "-Infinity") // null),
      id
    };

def readings:
  if type == "array" then .[] | readings
  else (objects | .values // .readResults | arrays)
    // error("The message is not from Kepware's IoT Gateway: it has no array named values")
    | .[]
  end;

# Passes items on, and raises the first reason last, so that an odd reading spares the others.
def errors_last(outputs):
  foreach (outputs, null) as $next (null; . // ($next | strings) // null;
    if $next == null then strings | error(.) else $next | objects end);

errors_last(try (readings | try item catch .) catch .)
