#include "formats/tables/archive.h"

#include <expat.h>
#include <fmt/core.h>
#include <zip.h>

#include <exception>
#include <utility>
#include <vector>

#include "shop/input_error.h"

namespace takt {
namespace {

constexpr std::size_t kLongestXmlText = 1U << 20U;

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.rfind(':') + 1);
}

/// Wraps Expat. Exceptions must not pass through a C library, so they are caught in the callbacks
/// and thrown again afterwards.
class XmlParser {
 public:
  XmlParser(const XmlReader& reader, SourceLocation location)
      : reader_(&reader), location_(std::move(location)) {
    XML_SetUserData(expat_.get(), this);
    XML_SetElementHandler(
        expat_.get(),
        [](void* self, const char* name, const char** attributes) {
          guard(self, [&](XmlParser& parser) {
            if (++parser.depth_ > kMaxXmlDepth) parser.refuse("is nested too deep");
            parser.text_.clear();
            parser.reader_->open({without_prefix(name), attributes});
          });
        },
        [](void* self, const char* name) {
          guard(self, [&](XmlParser& parser) {
            --parser.depth_;
            parser.reader_->close(without_prefix(name), parser.text_);
          });
        });
    XML_SetCharacterDataHandler(expat_.get(), [](void* self, const char* text, int length) {
      guard(self, [&](XmlParser& parser) {
        if (parser.text_.append(text, length).size() > kLongestXmlText)
          parser.refuse("has a text of over 1 MiB");
      });
    });
    XML_SetStartDoctypeDeclHandler(
        expat_.get(), [](void* self, const char*, const char*, const char*, int) {
          guard(self, [](XmlParser& parser) { parser.refuse("declares a document type"); });
        });
  }

  void feed(std::string_view bytes) {
    const auto status = XML_Parse(expat_.get(), bytes.data(), static_cast<int>(bytes.size()),
                                  bytes.empty() ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) refuse("is damaged");
    bytes_since_event_ += bytes.size();
    if (bytes_since_event_ > kLongestXmlText * 2) refuse("has a tag of over 1 MiB");
  }

  [[noreturn]] void refuse(std::string_view problem) const {
    throw InputError(
        location_,
        fmt::format("the workbook {}; open it and save it again, or save it as CSV", problem));
  }

 private:
  template <typename Handle>
  static void guard(void* self, const Handle& handle) {
    auto& parser = *static_cast<XmlParser*>(self);
    parser.bytes_since_event_ = 0;
    try {
      if (!parser.failure_) handle(parser);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.expat_.get(), XML_FALSE);
    }
  }

  const XmlReader* reader_;
  SourceLocation location_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_{XML_ParserCreate(nullptr),
                                                                 XML_ParserFree};
  std::string text_;
  std::size_t bytes_since_event_ = 0;  // bytes since the last event
  int depth_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == attribute) return pair[1];
  }
  return {};
}

Archive::Archive(std::string_view bytes, std::string path)
    : path_(std::move(path)), zip_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (zip_) return;
  zip_source_free(source);
  throw InputError({path_}, "the workbook is damaged or cut short; save it again");
}

bool Archive::read(const std::string& member, const XmlReader& reader) {
  zip_stat_t declared;
  if (zip_stat(zip_.get(), member.c_str(), ZIP_FL_NOCASE, &declared) != 0) return false;
  XmlParser parser(reader, {path_});
  if (declared.size > kMaxUnpackedBytes - unpacked_)
    parser.refuse(fmt::format("unpacks to over {} MiB", kMaxUnpackedBytes >> 20U));
  unpacked_ += declared.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(zip_.get(), declared.index, 0), zip_fclose);
  std::vector<char> block(1U << 16U);
  for (std::size_t left = declared.size;;) {
    const zip_int64_t length = file ? zip_fread(file.get(), block.data(), block.size()) : -1;
    if (length < 0 || std::cmp_greater(length, left)) parser.refuse("is damaged");
    left -= length;
    parser.feed({block.data(), static_cast<std::size_t>(length)});
    if (length == 0) return true;
  }
}

}  // namespace takt
