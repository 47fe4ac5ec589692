#include <fmt/core.h>

#include "content/scroll.hpp"

namespace aipled {
namespace {

class Text final : public Content {
public:
    Text(std::string_view text, const Canvas& canvas, OptionReader& options)
        : scroll_(canvas, options),
          typesetter_(make_typesetter(canvas, Purpose::text, options)),
          line_(typesetter_->set(text)) {}

    Patch draw(Nanos age, const Moment&) const override { return scroll_.draw(*line_, age, true); }
    std::optional<Nanos> pass(const Moment&) const override { return scroll_.pass(*line_); }
    std::string warning() const override { return typesetter_->warning(); }

private:
    Scroll scroll_;
    std::unique_ptr<Typesetter> typesetter_;
    std::unique_ptr<TextLine> line_;
};

}  // namespace

std::unique_ptr<Content> make_content(const TextRequest& request, const Canvas& canvas,
                                      OptionReader& options) {
    if (request.text.size() > max_text_bytes) {
        throw Refusal(Refusal::Cause::limit_exceeded,
                      fmt::format("the text has {} bytes; the limit is {}", request.text.size(),
                                  max_text_bytes));
    }
    return std::make_unique<Text>(request.text, canvas, options);
}

}  // namespace aipled
