#include "node/mtconnect/document.h"

#include <fmt/core.h>

#include <optional>

#include "formats/xml.h"
#include "shop/text.h"

namespace takt::mtconnect {
namespace {

class DocumentBuilder {
 public:
  void open(const XmlTag& tag) {
    if (root_.empty()) root_ = tag.name;
    if (tag.name == "Header") {
      document_.instance_id = tag["instanceId"];
      document_.buffer_size = number(tag["bufferSize"]);
      document_.next_sequence = number(tag["nextSequence"]);
      document_.last_sequence = number(tag["lastSequence"]);
    } else if (root_ == "MTConnectError") {
      // Since version 2.6, the name of the element is the error's code.
      if (!tag["errorCode"].empty()) error_code_ = tag["errorCode"];
    } else if (tag.name == "DeviceStream") {
      device_ = tag["name"];
    } else if (tag.name == "ComponentStream") {
      component_ = tag["componentId"];
    } else if (tag["dataItemId"].empty()) {
      if (tag.name == "Samples" || tag.name == "Events" || tag.name == "Condition")
        category_ = tag.name;
    } else if (category_ != "Samples" || tag.name == "PartCount") {
      observation_ = {
          .sequence = number(tag["sequence"]),
          .device = device_,
          .component = component_,
          .item = std::string(tag["dataItemId"]),
          .name = std::string(tag["name"]),
          .type = std::string(tag.name),
          .sub_type = std::string(tag["subType"]),
          .is_condition = category_ == "Condition",
          .code = std::string(tag[tag["nativeCode"].empty() ? "conditionId" : "nativeCode"]),
          .timestamp = std::string(tag["timestamp"])};
    }
  }

  void close(std::string_view name, const std::string& text) {
    if ((name == "Error" || name == "ErrorMessage") && error_text_.empty())
      error_text_ = trim(text);
    if (!observation_ || name != observation_->type) return;
    observation_->value = trim(text);
    document_.observations.push_back(std::move(*observation_));
    observation_.reset();
  }

  Document finish() {
    if (root_ == "MTConnectError") {
      document_.error = fmt::format("{} {}", error_code_, quote(error_text_));
    } else if (root_ != "MTConnectStreams") {
      throw DocumentError("is not an MTConnectStreams document");
    } else if (document_.instance_id.empty() || document_.next_sequence <= 0) {
      throw DocumentError("has no instanceId or no nextSequence in its header");
    }
    return std::move(document_);
  }

 private:
  static std::int64_t number(std::string_view text) {
    return parse_integer(trim(text)).value_or(0);
  }

  Document document_;
  std::string root_;
  std::string device_;
  std::string component_;
  std::string category_;
  std::string error_code_ = "the error";
  std::string error_text_;
  std::optional<Observation> observation_;
};

}  // namespace

Document Document::parse(std::string_view xml) {
  DocumentBuilder builder;
  try {
    parse_xml(xml, {[&](const XmlTag& tag) { builder.open(tag); },
                    [&](auto name, const auto& text) { builder.close(name, text); }});
  } catch (const XmlError& error) {
    throw DocumentError(fmt::format("is not readable XML: it {}", error.what()));
  }
  return builder.finish();
}

}  // namespace takt::mtconnect
