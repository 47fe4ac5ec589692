#include "type/fonts.hpp"

#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <array>

#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"
#include "text/refusal.hpp"
#include "type/characters.hpp"
#include "type/font_file.hpp"

namespace aipled {
namespace {

constexpr unsigned unifont_rows = 16;

Glyph enlarged(const Glyph& glyph, int scale) {
    Glyph large{glyph.left * scale, glyph.top * scale, glyph.width * scale, glyph.height * scale};
    large.pixels.reserve(glyph.pixels.size() * scale * scale);
    for (int y = 0; y < large.height; ++y) {
        for (int x = 0; x < large.width; ++x) {
            large.pixels.push_back(glyph.pixels[y / scale * glyph.width + x / scale]);
        }
    }
    return large;
}

class FileFace final : public Face {
public:
    FileFace(std::shared_ptr<FontFile> file, FontFile::Style style, int baseline, int scale = 1)
        : file_(std::move(file)), style_(style), baseline_(baseline), scale_(scale) {}

    bool has(char32_t character) const override { return file_->has(character); }
    int advance(char32_t character) const override {
        return is_mark(character) ? 0 : file_->advance(character, style_) * scale_;
    }
    Glyph glyph(char32_t character) const override {
        const Glyph& drawn = file_->render(character, style_);
        Glyph placed = scale_ == 1 ? drawn : enlarged(drawn, scale_);
        placed.top += baseline_ * scale_;
        // A font of fixed width gives a mark a cell, which is meant to lie over the letter before.
        placed.left -= is_mark(character) ? file_->advance(character, style_) * scale_ : 0;
        return placed;
    }
    int gap() const override { return 0; }

private:
    std::shared_ptr<FontFile> file_;
    FontFile::Style style_;
    int baseline_;
    int scale_;
};

/// To end a message with: the tallest font of xfonts-base within `height`, if there is one.
std::string packaged_font_within(unsigned height) {
    struct Size {
        unsigned columns;
        unsigned rows;
    };
    constexpr std::array<Size, 11> sizes{{{10, 20},
                                          {9, 18},
                                          {9, 15},
                                          {7, 14},
                                          {6, 13},
                                          {6, 12},
                                          {6, 10},
                                          {6, 9},
                                          {5, 8},
                                          {5, 7},
                                          {4, 6}}};
    for (const auto& [columns, rows] : sizes) {
        if (rows <= height) {
            return fmt::format("; /usr/share/fonts/X11/misc/{}x{}.pcf.gz from xfonts-base fits",
                               columns, rows);
        }
    }
    return "; a TrueType font fits any height";
}

}  // namespace

void Fonts::add(const std::string& name, const std::filesystem::path& file, unsigned size) {
    auto& entry = files_[lower_case(name)];
    try {
        entry.file = std::make_shared<FontFile>(file, size);
    } catch (const std::runtime_error& error) {
        entry.problem = printable(error.what());
        throw;
    }
}

void Fonts::check(const std::string& name) const {
    if (name.empty() || files_.contains(lower_case(name))) {
        return;
    }
    std::vector<std::string_view> names;
    names.reserve(files_.size());
    for (const auto& file : files_) {
        names.emplace_back(file.first);
    }
    const auto hint = did_you_mean(name, names);
    throw Refusal(Refusal::Cause::invalid_argument,
                  "there is no font " + in_quotes(name) +
                      (hint.empty() ? "; name its file in the daemon's config" : hint));
}

Fonts::Choice Fonts::choose(const std::string& name, unsigned height, bool grey) const {
    const auto found = files_.find(lower_case(name));
    if (found == files_.end()) {
        return {};
    }
    const auto& [file, problem] = found->second;
    if (!file) {
        return {.warning = fmt::format("font {} could not be opened, so the built-in font is used: "
                                       "{}; mend that, and run \"ledctl reload\"",
                                       in_quotes(name), problem)};
    }
    const auto fit = file->fit(height);
    if (!fit) {
        return {.warning = fmt::format("font {} is {} rows high and the layer has {}, so the "
                                       "built-in font is used{}",
                                       in_quotes(name), file->least_height(), height,
                                       packaged_font_within(height))};
    }
    Choice choice{
        std::make_unique<FileFace>(file, FontFile::Style{fit->size, grey}, fit->baseline)};
    if (const auto& unknown = file->encoding().unknown_name(); !unknown.empty()) {
        choice.warning = fmt::format(
            "font {} has the unknown encoding {}, so its letters may be wrong; use its Unicode "
            "twin, whose encoding is ISO10646-1",
            in_quotes(name), in_quotes(unknown));
    }
    return choice;
}

bool Fonts::fallback_may_have(char32_t character, unsigned height) {
    return character <= U'\uffff' && height >= unifont_rows;
}

Fonts::Choice Fonts::fallback(unsigned height) {
    const auto file = open_fallback();
    // It grows with the built-in font.
    const unsigned scale = std::clamp(height / unifont_rows, 1U, 4U);
    if (const auto fit = file ? file->fit(height / scale) : std::nullopt) {
        return {std::make_unique<FileFace>(file, FontFile::Style{fit->size}, fit->baseline,
                                           static_cast<int>(scale))};
    }
    if (fallback_problem_.empty()) {
        return {};
    }
    return {.warning = fmt::format("some characters need Unifont, but {} cannot be used: {}; "
                                   "install the package xfonts-unifont",
                                   printable(fallback_path_.string()), fallback_problem_)};
}

std::shared_ptr<FontFile> Fonts::open_fallback() {
    if (auto open = fallback_.lock(); open || fallback_path_.empty()) {
        return open;
    }
    // Unpacking a damaged file again for each character would hold up every display.
    std::error_code absent;
    const auto written = std::filesystem::last_write_time(fallback_path_, absent);
    if (!fallback_problem_.empty() && written == fallback_written_) {
        return nullptr;
    }
    fallback_written_ = written;
    try {
        std::shared_ptr<FontFile> file{new FontFile(fallback_path_, 0), [](FontFile* unused) {
                                           delete unused;
                                           // Or malloc would keep its megabytes.
                                           malloc_trim(0);
                                       }};
        fallback_ = file;
        fallback_problem_.clear();
        return file;
    } catch (const std::runtime_error& error) {
        fallback_problem_ = printable(error.what());
        return nullptr;
    }
}

}  // namespace aipled
