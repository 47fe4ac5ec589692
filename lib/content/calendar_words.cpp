#include "content/calendar_words.hpp"

#include <fmt/core.h>
#include <langinfo.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>
#include <vector>

#include "text/letter_case.hpp"
#include "text/printable.hpp"
#include "text/refusal.hpp"
#include "type/characters.hpp"

// newlocale looks at the archive once in the life of a process, and remembers each name that it has
// not found. It would never see a locale that was generated after the daemon started, so the few
// words that a clock needs are read here from glibc's files.

namespace aipled {
namespace {

namespace fs = std::filesystem;

constexpr std::uint32_t archive_magic = 0xde020109;
constexpr std::uint32_t time_magic = 0x20031115 ^ LC_TIME;
constexpr std::size_t max_text_length = 128;
constexpr std::uint32_t max_archive_slots = 1 << 16;

/// Both kinds of file are tables of 32-bit offsets. Reading past the end gives 0.
class LocaleFile {
public:
    explicit LocaleFile(const fs::path& path) {
        if (std::error_code error; fs::is_regular_file(path, error)) {
            stream_.open(path, std::ios::binary);
        }
    }

    template <typename Unit = std::uint32_t>
    Unit at(std::uint64_t offset, std::uint64_t index = 0) {
        seek(offset + index * sizeof(Unit));
        return next<Unit>();
    }

    /// Up to its terminating zero.
    template <typename Unit>
    std::basic_string<Unit> text(std::uint64_t offset) {
        std::basic_string<Unit> units;
        for (auto unit = at<Unit>(offset); unit != 0 && units.size() < max_text_length;
             unit = next<Unit>()) {
            units += unit;
        }
        return units;
    }

    void seek(std::uint64_t offset) {
        stream_.clear();
        stream_.seekg(static_cast<std::streamoff>(offset));
    }

    template <typename Unit>
    Unit next() {
        Unit unit{};
        return stream_.read(reinterpret_cast<char*>(&unit), sizeof unit) ? unit : Unit{};
    }

private:
    std::ifstream stream_;
};

/// Such as "de_de" for "de-DE.UTF-8": the words are the same in every encoding.
std::string bare(std::string name) {
    if (const auto dot = name.find('.'); dot != std::string::npos) {
        name.erase(dot, std::min(name.find('@', dot), name.size()) - dot);
    }
    std::replace(name.begin(), name.end(), '-', '_');
    return lower_case(name);
}

/// From the category LC_TIME, which begins at `start`: its magic, a count, and an offset an item.
std::optional<CalendarWords> read_time(LocaleFile& file, std::uint64_t start) {
    if (file.at(start) != time_magic || file.at(start, 1) <= _NL_ITEM_INDEX(_NL_WT_FMT_AMPM)) {
        return std::nullopt;
    }
    const auto fill = [&](auto& words, int first_item) {
        std::uint64_t index = 2 + _NL_ITEM_INDEX(first_item);
        for (std::string& word : words) {
            word = encode_text(file.text<char32_t>(start + file.at(start, index++)));
        }
    };
    CalendarWords words;
    fill(words.short_days, _NL_WABDAY_1);
    fill(words.days, _NL_WDAY_1);
    fill(words.short_months, _NL_WABMON_1);
    fill(words.months, _NL_WMON_1);
    fill(words.am_pm, _NL_WAM_STR);
    fill(words.formats, _NL_WD_T_FMT);
    if (std::string& twelve_hours = words.formats.back(); twelve_hours.empty()) {
        twelve_hours = "%I:%M:%S %p";
    }
    return words;
}

/// The header's third and fifth numbers place a table of a hash, a name and a record for each slot.
/// A record is a count, and then an offset and a length for each category.
std::optional<CalendarWords> read_archive(const fs::path& path, const std::string& wanted) {
    LocaleFile file{path};
    if (file.at(0) != archive_magic) {
        return std::nullopt;
    }
    struct Slot {
        std::uint32_t hash, name, record;
    };
    std::vector<Slot> slots(std::min(file.at(0, 4), max_archive_slots));
    file.seek(file.at(0, 2));
    std::generate(slots.begin(), slots.end(), [&] { return file.next<Slot>(); });
    for (const Slot& slot : slots) {
        if (slot.name != 0 && slot.record != 0 && bare(file.text<char>(slot.name)) == wanted) {
            return read_time(file, file.at(slot.record, 1 + 2 * LC_TIME));
        }
    }
    return std::nullopt;
}

std::optional<CalendarWords> read_folder(const fs::path& folder, const std::string& wanted) {
    if (auto words = read_archive(folder / "locale-archive", wanted)) {
        return words;
    }
    std::error_code error;
    for (fs::directory_iterator entry{folder, error}, end; entry != end; entry.increment(error)) {
        if (bare(entry->path().filename()) == wanted) {
            LocaleFile file{entry->path() / "LC_TIME"};
            if (auto words = read_time(file, 0)) {
                return words;
            }
        }
    }
    return std::nullopt;
}

/// A language, a country and perhaps a variant. Nothing else is put into a command for the user.
bool is_locale_name(std::string_view name) {
    const auto letters = [&](std::size_t least, std::size_t most) {
        const auto count =
            std::min(name.find_first_not_of("abcdefghijklmnopqrstuvwxyz"), name.size());
        name.remove_prefix(count);
        return count >= least && count <= most;
    };
    const auto skip = [&](char sign) {
        const bool is_there = name.starts_with(sign);
        name.remove_prefix(is_there ? 1 : 0);
        return is_there;
    };
    return letters(2, 3) && skip('_') && letters(2, 2) && (!skip('@') || letters(1, 16)) &&
           name.empty();
}

std::string complaint(const std::string& locale) {
    std::string name = bare(locale);
    if (!is_locale_name(name)) {
        return fmt::format("there is no locale {}; give a language and a country, such as de_DE",
                           in_quotes(locale));
    }
    const auto country = name.find('_') + 1;
    name.replace(country, 2, upper_case(name.substr(country, 2)));
    // A line in locale.gen outlasts an upgrade, which makes the archive anew.
    return fmt::format(
        "the locale {} is not generated; with the package locales installed, run: "
        "echo '{} UTF-8' | sudo tee -a /etc/locale.gen && sudo locale-gen",
        in_quotes(locale), name.insert(country + 2, ".UTF-8"));
}

}  // namespace

CalendarWords read_calendar_words(const std::string& locale) {
    const char* path = std::getenv("LOCPATH");
    std::istringstream folders{path && *path ? path : "/usr/lib/locale"};
    for (std::string folder; std::getline(folders, folder, ':');) {
        if (auto words = read_folder(folder, bare(locale))) {
            return std::move(*words);
        }
    }
    throw Refusal(Refusal::Cause::invalid_argument, complaint(locale));
}

}  // namespace aipled
