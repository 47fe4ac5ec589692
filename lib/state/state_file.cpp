#include "state/state_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>

#include "state/state_writer.hpp"
#include "system/descriptor.hpp"
#include "text/printable.hpp"

namespace aipled {
namespace {

namespace fs = std::filesystem;

constexpr const char* file_name = "state.json";
/// Always the same, so that killed saves leave at most one behind.
constexpr const char* draft_name = "state.json.new";
constexpr std::size_t block_bytes = 16 * 1024;

/// Runs a system call until no signal interrupts it, and throws if it fails.
template <typename Call>
auto checked(Call call) {
    const auto result = TEMP_FAILURE_RETRY(call());
    if (result < 0) {
        throw std::system_error(errno, std::generic_category());
    }
    return result;
}

class OpenFile {
public:
    OpenFile(const fs::path& path, int flags)
        : fd_(static_cast<int>(
              checked([&] { return open(path.c_str(), flags | O_CLOEXEC, 0600); }))) {}

    /// Stops one byte past `limit`.
    std::string read_up_to(std::size_t limit) const {
        struct stat status {};
        checked([&] { return fstat(fd_.get(), &status); });
        if (!S_ISREG(status.st_mode)) {
            throw std::runtime_error("it is not a file");
        }
        std::string text(std::min<std::uint64_t>(status.st_size, limit + 1), '\0');
        std::size_t done = 0;
        while (const auto count =
                   checked([&] { return read(fd_.get(), &text[done], text.size() - done); })) {
            done += count;
        }
        text.resize(done);
        return text;
    }

    void write_all(std::string_view text) const {
        while (!text.empty()) {
            text.remove_prefix(checked([&] { return write(fd_.get(), text.data(), text.size()); }));
        }
    }

    void sync() const {
        checked([&] { return fsync(fd_.get()); });
    }

    void lock() const {
        checked([&] { return flock(fd_.get(), LOCK_EX); });
    }

private:
    Descriptor fd_;
};

LoadedState set_aside(const fs::path& file, std::string_view cause) {
    std::error_code error;
    fs::path aside;
    unsigned number = 0;
    do {
        aside = fmt::format("{}.kept-{}", file.native(), ++number);
    } while (fs::exists(fs::symlink_status(aside, error)));
    fs::rename(file, aside, error);
    const auto outcome =
        error ? fmt::format("it cannot be moved aside either ({}), so nothing will be saved",
                            error.message())
              : fmt::format("it is kept as {}", printable(aside.native()));
    return {
        .problem = fmt::format("cannot use {}: {}; {}", printable(file.native()), cause, outcome),
        .may_save = !error};
}

void replace_file(const fs::path& directory, const State& state) {
    fs::create_directories(directory);
    const OpenFile folder{directory, O_RDONLY | O_DIRECTORY};
    // Other threads and processes would use the same draft.
    folder.lock();
    const auto draft = directory / draft_name;
    fs::remove(draft);
    try {
        const OpenFile file{draft, O_WRONLY | O_CREAT | O_EXCL};
        std::string block;
        write_state(state, [&](std::string_view piece) {
            block += piece;
            if (block.size() >= block_bytes) {
                file.write_all(block);
                block.clear();
            }
        });
        file.write_all(block);
        file.sync();
        fs::rename(draft, directory / file_name);
    } catch (const std::exception&) {
        unlink(draft.c_str());
        throw;
    }
    folder.sync();
}

std::string cannot_save(const fs::path& directory, std::string_view cause) {
    return fmt::format("cannot save {}: {}", printable((directory / file_name).native()), cause);
}

}  // namespace

LoadedState load_state(const fs::path& directory) {
    const auto file = directory / file_name;
    try {
        // Without O_NONBLOCK a pipe of that name would hang the start.
        return {
            parse_state(OpenFile{file, O_RDONLY | O_NONBLOCK}.read_up_to(max_state_size.bytes))};
    } catch (const std::system_error& error) {
        return error.code() == std::errc::no_such_file_or_directory
                   ? LoadedState{}
                   : set_aside(file, error.code().message());
    } catch (const std::runtime_error& error) {
        return set_aside(file, error.what());
    } catch (const std::bad_alloc&) {
        return {.problem = fmt::format("there is too little memory to read {}; it stays as it is, "
                                       "and nothing is saved until a restart",
                                       printable(file.native())),
                .may_save = false};
    }
}

void save_state(const fs::path& directory, const State& state) {
    try {
        replace_file(directory, state);
    } catch (const std::system_error& error) {
        throw std::runtime_error(cannot_save(directory, error.code().message()));
    } catch (const std::bad_alloc&) {
        throw std::runtime_error(cannot_save(directory, "there is too little memory"));
    } catch (const std::runtime_error& error) {
        throw std::runtime_error(cannot_save(directory, error.what()));
    }
}

std::string obstacle_to_saving(const fs::path& directory) {
    // The first save makes the folder, within the nearest one that is there.
    fs::path nearest = fs::absolute(directory);
    while (faccessat(AT_FDCWD, (nearest / ".").c_str(), W_OK | X_OK, AT_EACCESS) != 0) {
        if (errno != ENOENT || !nearest.has_relative_path()) {
            return cannot_save(directory, std::generic_category().message(errno));
        }
        nearest = nearest.parent_path();
    }
    return "";
}

}  // namespace aipled
