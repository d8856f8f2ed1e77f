#pragma once

#include "formats/document_node.h"
#include "node/http/server.h"

namespace takt {

/// Parses the request's body, and returns an empty node if there is none. A number keeps its exact
/// text, a string has `is_json_string` set, and a null is an entry of the kind `nothing`. It throws
/// `InputError` if the body is not a JSON object, or if it repeats a key.
DocumentNode json_body(const HttpRequest& request);

}  // namespace takt
