#include "content/content.hpp"

#include "text/letter_case.hpp"
#include "type/fonts.hpp"

namespace aipled {

std::unique_ptr<Typesetter> make_typesetter(const Canvas& canvas, Purpose purpose,
                                            OptionReader& options) {
    constexpr std::size_t max_font_name_bytes = 256;
    const auto align = options.choice<Align>("align", {"left", "center", "right"});
    const auto font = lower_case(options.text("font", max_font_name_bytes, canvas.font));
    canvas.fonts->check(font);
    if (canvas.surface.kind == Kind::segment) {
        return make_digit_typesetter(canvas.surface, purpose, align, font);
    }
    return make_matrix_typesetter(canvas.surface, purpose, align, canvas.fonts, font);
}

}  // namespace aipled
