#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Splits HTML into tags and text. Like a browser, it accepts any input.
namespace takt {

/// A tag, and the text before it. The views point into the page.
struct HtmlTag {
  std::string_view text_before;
  /// In lower case. That of an end tag starts with "/". It is empty for a comment or a declaration.
  std::string name;
  std::vector<std::pair<std::string_view, std::string_view>> attributes;

  /// The value of `attribute`, which must be in lower case, if the tag has it.
  std::optional<std::string_view> find(std::string_view attribute) const;

  /// Removes the next tag from `html`. A script or a style sheet is removed with its start tag. At
  /// the end of the page, the tag has only text.
  static HtmlTag take(std::string_view& html);
};

/// Appends `html` to `text` as a browser shows it: character references are decoded, and each run
/// of white space becomes one space. A no-break space becomes a plain one.
void append_html_text(std::string& text, std::string_view html);

}  // namespace takt
