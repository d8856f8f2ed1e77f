#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "shop/input_error.h"

struct zip;

// Writes and reads the zip file of a backup, without holding a member in memory.
namespace takt {

/// Packs the files that `names` gives, relative to `folder`, as a new file. When they are unpacked,
/// only their owner may read them. It throws `std::runtime_error`.
void write_zip(const std::filesystem::path& file, const std::filesystem::path& folder,
               const std::vector<std::string>& names);

/// The error for a backup that cannot be used because of `problem`.
InputError damaged_zip(const std::filesystem::path& file, const std::string& problem);

/// Calls throw `InputError` if the file is missing or damaged. One thread at a time may use it.
class ZipReader {
 public:
  struct Member {
    /// It is whatever the file says, so check it before using it as a path.
    std::string name;
    std::uint64_t index = 0;
    bool is_program = false;
  };

  explicit ZipReader(std::filesystem::path file);

  /// Its files, without its folders.
  const std::vector<Member>& members() const { return members_; }
  /// Passes the member's bytes to `take`, block by block.
  void read(const Member& member, const std::function<void(std::string_view)>& take) const;

 private:
  std::filesystem::path file_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::vector<Member> members_;
};

}  // namespace takt
