#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace takt {

/// Of all that is read from one workbook.
inline constexpr std::size_t kMaxUnpackedBytes = std::size_t{1} << 30U;
inline constexpr int kMaxXmlDepth = 64;

/// An element's start. Names here have no namespace prefix.
struct XmlTag {
  std::string_view name;
  const char** attributes;

  /// Empty if it is absent.
  std::string_view operator[](std::string_view attribute) const;
};

struct XmlReader {
  std::function<void(const XmlTag&)> open;
  /// With the text since the last tag.
  std::function<void(std::string_view name, const std::string& text)> close = [](auto,
                                                                                 const auto&) {};
};

/// A zip file of XML, read as a stream. It views the caller's bytes, and throws `InputError`.
class Archive {
 public:
  Archive(std::string_view bytes, std::string path);

  /// False if there is no such member.
  bool read(const std::string& member, const XmlReader& reader);

 private:
  std::string path_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::size_t unpacked_ = 0;
};

}  // namespace takt
