#include "formats/xml.h"

#include <expat.h>

#include <algorithm>
#include <climits>
#include <exception>

namespace takt {
namespace {

constexpr std::size_t kLongestXmlText = 1U << 20U;

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.rfind(':') + 1);
}

}  // namespace

/// Wraps Expat. Exceptions must not pass through a C library, so they are caught in the callbacks
/// and thrown again afterwards.
class XmlParser::Impl {
 public:
  explicit Impl(const XmlReader& reader) : reader_(&reader) {
    XML_SetUserData(expat_.get(), this);
    XML_SetElementHandler(
        expat_.get(),
        [](void* self, const char* name, const char** attributes) {
          guard(self, [&](Impl& parser) {
            if (++parser.depth_ > kMaxXmlDepth) throw XmlError("is nested too deep");
            parser.text_.clear();
            parser.reader_->open({without_prefix(name), attributes});
          });
        },
        [](void* self, const char* name) {
          guard(self, [&](Impl& parser) {
            --parser.depth_;
            parser.reader_->close(without_prefix(name), parser.text_);
          });
        });
    XML_SetCharacterDataHandler(expat_.get(), [](void* self, const char* text, int length) {
      guard(self, [&](Impl& parser) {
        const std::string_view piece(text, length);
        if (parser.reader_->characters) return parser.reader_->characters(piece);
        append_xml_text(parser.text_, piece);
      });
    });
    XML_SetStartDoctypeDeclHandler(
        expat_.get(), [](void* self, const char*, const char*, const char*, int) {
          guard(self, [](Impl& /*parser*/) { throw XmlError("declares a document type"); });
        });
  }

  void feed(std::string_view bytes) {
    const auto status = XML_Parse(expat_.get(), bytes.data(), static_cast<int>(bytes.size()),
                                  bytes.empty() ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) throw XmlError("is damaged");
    bytes_since_event_ += bytes.size();
    if (bytes_since_event_ > kLongestXmlText * 2) throw XmlError("has a tag of over 1 MiB");
  }

  int line() const {
    return static_cast<int>(std::min<XML_Size>(XML_GetCurrentLineNumber(expat_.get()), INT_MAX));
  }

 private:
  template <typename Handle>
  static void guard(void* self, const Handle& handle) {
    auto& parser = *static_cast<Impl*>(self);
    parser.bytes_since_event_ = 0;
    try {
      if (!parser.failure_) handle(parser);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.expat_.get(), XML_FALSE);
    }
  }

  const XmlReader* reader_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_{XML_ParserCreate(nullptr),
                                                                 XML_ParserFree};
  std::string text_;
  std::size_t bytes_since_event_ = 0;
  int depth_ = 0;
  std::exception_ptr failure_;
};

XmlParser::XmlParser(const XmlReader& reader) : impl_(std::make_unique<Impl>(reader)) {}

XmlParser::~XmlParser() = default;

int XmlParser::line() const {
  return impl_->line();
}

void XmlParser::feed(std::string_view bytes) {
  impl_->feed(bytes);
}

void append_xml_text(std::string& text, std::string_view piece) {
  if (text.append(piece).size() > kLongestXmlText) throw XmlError("has a text of over 1 MiB");
}

void parse_xml(std::string_view document, const XmlReader& reader) {
  XmlParser parser(reader);
  for (std::size_t at = 0; at < document.size(); at += kLongestXmlText)
    parser.feed(document.substr(at, kLongestXmlText));
  parser.feed({});
}

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == attribute) return pair[1];
  }
  return {};
}

}  // namespace takt
