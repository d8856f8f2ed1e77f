#include "node/backup/zip_file.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

#include <cerrno>
#include <system_error>

#include "shop/text.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

/// A member's attributes have its Unix mode in their upper half.
constexpr unsigned kZipModeShift = 16;
constexpr zip_uint32_t kFastestCompression = 1;

bool add_to_zip(zip* archive, const fs::path& path, const std::string& name) {
  zip_source_t* source = zip_source_file(archive, path.c_str(), 0, 0);
  const zip_int64_t index = source == nullptr ? -1 : zip_file_add(archive, name.c_str(), source, 0);
  if (index < 0) {
    zip_source_free(source);
    return false;
  }
  const bool is_program = (fs::status(path).permissions() & fs::perms::owner_exec) != fs::perms();
  const zip_uint32_t mode = S_IFREG | (is_program ? S_IRWXU : S_IRUSR | S_IWUSR);
  return zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, kFastestCompression) == 0 &&
         zip_file_set_external_attributes(archive, index, 0, ZIP_OPSYS_UNIX,
                                          mode << kZipModeShift) == 0;
}

}  // namespace

void write_zip(const fs::path& file, const fs::path& folder,
               const std::vector<std::string>& names) {
  zip* archive = zip_open(file.c_str(), ZIP_CREATE | ZIP_EXCL, nullptr);
  if (archive == nullptr)
    throw std::runtime_error(fmt::format("cannot create '{}'", file.string()));
  std::unique_ptr<zip, void (*)(zip*)> unwritten(archive, zip_discard);
  bool is_added = true;
  for (const std::string& name : names)
    is_added = is_added && add_to_zip(archive, folder / name, name);
  if (!is_added || zip_close(archive) != 0)
    throw std::runtime_error(fmt::format("cannot pack the files: {}", zip_strerror(archive)));
  [[maybe_unused]] const zip* freed_by_close = unwritten.release();
}

InputError damaged_zip(const fs::path& file, const std::string& problem) {
  return {{file}, fmt::format("the backup is damaged: {}; use another copy of it", problem)};
}

ZipReader::ZipReader(fs::path file) : file_(std::move(file)), zip_(nullptr, zip_discard) {
  if (access(file_.c_str(), R_OK) != 0)
    throw InputError({file_}, "cannot be read: " + std::generic_category().message(errno));
  if (fs::is_regular_file(file_)) zip_.reset(zip_open(file_.c_str(), ZIP_RDONLY, nullptr));
  if (!zip_) {
    throw InputError({file_},
                     "it is not a zip file, or is cut short; give a file that takt backup wrote");
  }
  const auto count = static_cast<std::uint64_t>(zip_get_num_entries(zip_.get(), 0));
  for (std::uint64_t index = 0; index < count; ++index) {
    const char* name = zip_get_name(zip_.get(), index, ZIP_FL_ENC_RAW);
    if (name == nullptr) throw damaged_zip(file_, "a file has no name");
    if (std::string_view(name).ends_with('/')) continue;
    zip_uint32_t attributes = 0;
    zip_file_get_external_attributes(zip_.get(), index, 0, nullptr, &attributes);
    members_.push_back({name, index, ((attributes >> kZipModeShift) & S_IXUSR) != 0});
  }
}

void ZipReader::read(const Member& member,
                     const std::function<void(std::string_view)>& take) const {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> stream(
      zip_fopen_index(zip_.get(), member.index, 0), zip_fclose);
  std::vector<char> block(1U << 16U);
  while (true) {
    const zip_int64_t length = stream ? zip_fread(stream.get(), block.data(), block.size()) : -1;
    if (length < 0) throw damaged_zip(file_, quote(member.name) + " cannot be unpacked");
    if (length == 0) return;
    take({block.data(), static_cast<std::size_t>(length)});
  }
}

}  // namespace takt
