#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

// Reads XML as a stream of elements, within limits that keep a hostile document cheap.
namespace takt {

inline constexpr int kMaxXmlDepth = 64;

/// The start tag of an element. Names have no namespace prefix. It is valid only during the
/// callback that receives it.
struct XmlTag {
  std::string_view name;
  const char** attributes;

  /// The value of `attribute`, or an empty view if it is absent.
  std::string_view operator[](std::string_view attribute) const;
};

/// The callbacks for the start and the end of each element. They may throw.
struct XmlReader {
  std::function<void(const XmlTag&)> open;
  /// `text` is the character data since the last start tag.
  std::function<void(std::string_view name, const std::string& text)> close = [](auto,
                                                                                 const auto&) {};
  /// If it is set, it gets each piece of character data, and `close` gets none.
  std::function<void(std::string_view piece)> characters = nullptr;
};

/// The callbacks that call `open` and `close` of `reader`, which must outlive them.
template <typename Reader>
XmlReader callbacks_of(Reader& reader) {
  return {[&reader](const XmlTag& tag) { reader.open(tag); },
          [&reader](std::string_view name, const std::string& text) { reader.close(name, text); }};
}

/// Appends `piece`, and throws `XmlError` if `text` is then longer than 1 MiB.
void append_xml_text(std::string& text, std::string_view piece);

/// A document that is malformed or exceeds a limit. Its text completes a sentence about the
/// document, as in "is damaged".
class XmlError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Parses one document, which it is given in pieces. One thread at a time may use it.
class XmlParser {
 public:
  /// `reader` must outlive the parser.
  explicit XmlParser(const XmlReader& reader);
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;
  ~XmlParser();

  /// Takes the next piece, of at most 1 MiB. An empty piece ends the document. It throws
  /// `XmlError`, or whatever a callback throws.
  void feed(std::string_view bytes);
  /// The line of the current element or error, counted from 1.
  int line() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// Parses a whole document. It throws as `XmlParser::feed` does.
void parse_xml(std::string_view document, const XmlReader& reader);

}  // namespace takt
