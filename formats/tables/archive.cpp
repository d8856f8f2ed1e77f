#include "formats/tables/archive.h"

#include <fmt/core.h>
#include <zip.h>

#include <utility>
#include <vector>

#include "shop/input_error.h"

namespace takt {

Archive::Archive(std::string_view bytes, std::string path)
    : path_(std::move(path)), zip_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (zip_) return;
  zip_source_free(source);
  throw InputError({path_}, "the workbook is damaged or cut short; save it again");
}

bool Archive::read(const std::string& member, const XmlReader& reader) try {
  zip_stat_t declared;
  if (zip_stat(zip_.get(), member.c_str(), ZIP_FL_NOCASE, &declared) != 0) return false;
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
    if (length == 0) return true;
  }
} catch (const XmlError& error) {
  throw InputError(
      {path_},
      fmt::format("the workbook {}; open it and save it again, or save it as CSV", error.what()));
}

}  // namespace takt
