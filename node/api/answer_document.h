#pragma once

#include <string>

#include "formats/json.h"
#include "node/api/answers.h"

namespace takt {

/// Puts the keys that every answer has around its `content`.
std::string answer_document(const Answer& answer, const FormatContext& context,
                            const Json::Members& content);

}  // namespace takt
