#include "formats/workbooks/archive.h"

#include <fmt/core.h>
#include <zip.h>

#include <utility>
#include <vector>

#include "formats/workbooks/workbook_cell.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Gives one spelling to all the names that mean the same file (ECMA-376, part 2).
std::string member_key(std::string_view name) {
  std::string decoded;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const int byte =
        name[at] == '%' && at + 2 < name.size() ? parse_hex(name.substr(at + 1, 2)) : -1;
    const char c = byte < 0 ? name[at] : static_cast<char>(byte);
    decoded += c == '\\' ? '/' : c;
    if (byte >= 0) at += 2;
  }
  std::string key;
  for (const std::string_view segment : split(decoded, '/')) {
    if (segment == "..") {
      key.resize(key.empty() ? 0 : key.rfind('/'));
    } else if (!segment.empty() && segment != ".") {
      key += '/' + lower_case(segment);
    }
  }
  return key;
}

}  // namespace

Archive::Archive(std::string_view bytes, std::string path)
    : path_(std::move(path)), zip_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!zip_) {
    zip_source_free(source);
    throw InputError({path_}, "the workbook is damaged or cut short; save it again");
  }
  for (zip_int64_t index = 0; index < zip_get_num_entries(zip_.get(), 0); ++index) {
    const char* name = zip_get_name(zip_.get(), index, 0);
    if (name != nullptr) indices_.emplace(member_key(name), index);
  }
  indices_.erase("");
}

bool Archive::has(std::string_view member) const {
  return indices_.contains(member_key(member));
}

void Archive::read(std::string_view member, const XmlReader& reader) try {
  const auto found = indices_.find(member_key(member));
  if (found == indices_.end()) return;
  zip_stat_t declared;
  if (zip_stat_index(zip_.get(), found->second, 0, &declared) != 0) throw XmlError("is damaged");
  if (declared.encryption_method != ZIP_EM_NONE) throw encrypted_workbook(path_);
  XmlParser parser(reader);
  if (declared.size > kMaxUnpackedBytes - unpacked_)
    throw XmlError(fmt::format("unpacks to over {} MiB", kMaxUnpackedBytes >> 20U));
  unpacked_ += declared.size;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(zip_.get(), declared.index, 0), zip_fclose);
  std::vector<char> block(1U << 16U);
  for (std::size_t left = declared.size;;) {
    const zip_int64_t length = file ? zip_fread(file.get(), block.data(), block.size()) : -1;
    if (length < 0 || std::cmp_greater(length, left)) throw XmlError("is damaged");
    left -= length;
    parser.feed({block.data(), static_cast<std::size_t>(length)});
    if (length == 0) return;
  }
} catch (const XmlError& error) {
  throw damaged_workbook(path_, error);
}

InputError damaged_workbook(const std::string& path, const XmlError& error) {
  return {
      {path},
      fmt::format("the workbook {}; open it and save it again, or save it as CSV", error.what())};
}

InputError encrypted_workbook(const std::string& path) {
  return {{path}, "the workbook is encrypted; open it, and save a copy without a password"};
}

}  // namespace takt
