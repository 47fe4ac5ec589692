#include "type/fonts.hpp"

#include "text/letter_case.hpp"
#include "text/nearest.hpp"
#include "text/printable.hpp"
#include "text/refusal.hpp"
#include "type/font_file.hpp"

namespace aipled {
namespace {

class FileFace final : public Face {
public:
    FileFace(std::shared_ptr<FontFile> file, FontFile::Style style, int baseline)
        : file_(std::move(file)), style_(style), baseline_(baseline) {}

    bool has(char32_t character) const override { return file_->has(character); }
    int advance(char32_t character) const override {
        return file_->render(character, style_).advance;
    }
    Glyph glyph(char32_t character) const override {
        Glyph placed = file_->render(character, style_).glyph;
        placed.top += baseline_;
        return placed;
    }
    int gap() const override { return 0; }

private:
    std::shared_ptr<FontFile> file_;
    FontFile::Style style_;
    int baseline_;
};

}  // namespace

void Fonts::add(const std::string& name, const std::filesystem::path& file, unsigned size) {
    auto& entry = files_[lower_case(name)];
    entry = std::make_shared<FontFile>(file, size);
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

std::unique_ptr<Face> Fonts::face(const std::string& name, unsigned height, bool grey) const {
    const auto found = files_.find(lower_case(name));
    const auto fit =
        found == files_.end() || !found->second ? std::nullopt : found->second->fit(height);
    if (!fit) {
        return nullptr;
    }
    return std::make_unique<FileFace>(found->second, FontFile::Style{fit->size, grey},
                                      fit->baseline);
}

}  // namespace aipled
