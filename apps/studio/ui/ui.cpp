// Dear ImGui, behind ui.h.
#include "ui.h"

#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>

#include <cstdarg>
#include <cstdio>
#include <cstdlib>

extern "C" const unsigned char studio_font[];
extern "C" const int studio_font_size;

namespace
{

const float label_width = 104;

ImVec2 place(kw_vec2 p)
{
    return {static_cast<float>(p.x), static_cast<float>(p.y)};
}
ImVec2 place(double x, double y)
{
    return place(kw_vec2{x, y});
}
ImU32 packed(ui_colour c)
{
    return IM_COL32(c >> 24, c >> 16 & 255, c >> 8 & 255, c & 255);
}
ImVec4 shade(ui_colour c)
{
    return ImGui::ColorConvertU32ToFloat4(packed(c));
}

void set_style()
{
    const struct {
        ImGuiCol part;
        ui_colour colour;
    } colours[] = {{ImGuiCol_Text, UI_INK},
                   {ImGuiCol_TextDisabled, UI_DIM},
                   {ImGuiCol_WindowBg, 0x24272dff},
                   {ImGuiCol_PopupBg, 0x2b2f36ff},
                   {ImGuiCol_ChildBg, 0x1d2025ff},
                   {ImGuiCol_MenuBarBg, 0x1b1d22ff},
                   {ImGuiCol_TitleBgActive, 0x1b1d22ff},
                   {ImGuiCol_Border, 0x454b56ff},
                   {ImGuiCol_FrameBg, 0x353a43ff},
                   {ImGuiCol_FrameBgHovered, 0x414753ff},
                   {ImGuiCol_FrameBgActive, 0x49505dff},
                   {ImGuiCol_Button, 0x3c424dff},
                   {ImGuiCol_ButtonHovered, 0x4c5462ff},
                   {ImGuiCol_ButtonActive, 0x2c7f78ff},
                   {ImGuiCol_Header, 0x2e323aff},
                   {ImGuiCol_HeaderHovered, 0x414753ff},
                   {ImGuiCol_HeaderActive, 0x2c7f78ff},
                   {ImGuiCol_SliderGrab, 0x2c8f86ff},
                   {ImGuiCol_SliderGrabActive, 0x38a89eff},
                   {ImGuiCol_CheckMark, 0x5fd0c5ff},
                   {ImGuiCol_PlotHistogram, 0x2c8f86ff},
                   {ImGuiCol_ModalWindowDimBg, 0x00000070}};
    ImGuiStyle &style = ImGui::GetStyle();
    for (const auto &entry : colours)
        style.Colors[entry.part] = shade(entry.colour);
    style.FrameRounding = style.GrabRounding = style.PopupRounding = 3;
    style.WindowBorderSize = 0;
    style.WindowPadding = {12, 10};
    style.FramePadding = {7, 3};
    style.ItemSpacing = {8, 5};
    style.ScrollbarSize = 11;
}

// The font is rasterised for the screen that the window is on.
void load_font(float scale)
{
    static const ImWchar ranges[] = {0x20, 0x17f, 0x370, 0x4ff, 0x2010, 0x2026, 0};
    ImGuiIO &io = ImGui::GetIO();
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    io.Fonts->Clear();
    io.Fonts->AddFontFromMemoryTTF(const_cast<unsigned char *>(studio_font), studio_font_size,
                                   15 * scale, &config, ranges);
    io.FontGlobalScale = 1 / scale;
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
}

// Puts the label on the left, and leaves the rest of the line to the widget.
class Row
{
  public:
    explicit Row(const char *label)
    {
        ImGui::PushID(label);
        if (*label != '#') {
            ImGui::AlignTextToFramePadding();
            ImGui::TextDisabled("%s", label);
            ImGui::SameLine(label_width);
        }
        ImGui::SetNextItemWidth(-1);
    }
    ~Row()
    {
        ImGui::PopID();
    }
};

} // namespace

void ui_start(GLFWwindow *window)
{
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().FontGlobalScale = 0;
    ImGui_ImplGlfw_InitForOpenGL(window, false);
    ImGui_ImplOpenGL3_Init("#version 410 core");
    set_style();
}

void ui_stop()
{
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
}

void ui_begin_frame(kw_vec2 size, double scale, kw_vec2 mouse, unsigned buttons, double wheel)
{
    ImGuiIO &io = ImGui::GetIO();
    ImGui_ImplOpenGL3_NewFrame();
    if (io.FontGlobalScale != 1 / static_cast<float>(scale))
        load_font(static_cast<float>(scale));
    ImGui_ImplGlfw_NewFrame();
    io.DisplaySize = place(size);
    io.DisplayFramebufferScale = place(scale, scale);
    io.MousePos = place(mouse);
    io.MouseWheel = static_cast<float>(wheel);
    for (unsigned k = 0; k < 3; k++)
        io.MouseDown[k] = (buttons >> k & 1) != 0;
    ImGui::NewFrame();
}

void ui_end_frame()
{
    ImGui::Render();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

void ui_give_key(GLFWwindow *window, int key, int action)
{
    ImGui_ImplGlfw_KeyCallback(window, key, 0, action, 0);
}
void ui_give_character(unsigned character)
{
    ImGui::GetIO().AddInputCharacter(character);
}
bool ui_is_busy()
{
    return ImGui::IsAnyItemActive();
}
bool ui_is_typing()
{
    return ImGui::GetIO().WantTextInput;
}
bool ui_has_popup()
{
    return ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
}

void ui_begin_panel(const char *name, ui_box box, bool padded)
{
    ImGui::SetNextWindowPos(place(box.x, box.y));
    ImGui::SetNextWindowSize(place(box.width, box.height));
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, padded ? ImVec2(12, 8) : ImVec2(0, 0));
    ImGui::Begin(name, nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoBringToFrontOnFocus |
                     (padded ? 0
                             : ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse |
                                   ImGuiWindowFlags_NoBackground));
    ImGui::PopStyleVar();
}

void ui_end_panel()
{
    ImGui::End();
}

bool ui_begin_menu_bar()
{
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, place(7, (UI_MENU_HEIGHT - 15) / 2.0));
    const bool open = ImGui::BeginMainMenuBar();
    ImGui::PopStyleVar();
    return open;
}

void ui_end_menu_bar()
{
    ImGui::EndMainMenuBar();
}
bool ui_begin_menu(const char *name)
{
    return ImGui::BeginMenu(name);
}
void ui_end_menu()
{
    ImGui::EndMenu();
}
bool ui_menu_item(const char *name, const char *shortcut, bool ticked, bool enabled)
{
    return ImGui::MenuItem(name, shortcut, ticked, enabled);
}

bool ui_begin_dialog(const char *title, double width)
{
    if (!ImGui::IsPopupOpen(title))
        ImGui::OpenPopup(title);
    const ImGuiViewport *screen = ImGui::GetMainViewport();
    ImGui::SetNextWindowPos(screen->GetCenter(), ImGuiCond_Always, {0.5, 0.5});
    ImGui::SetNextWindowSizeConstraints(place(width, 0), place(width, screen->Size.y - 20));
    return ImGui::BeginPopupModal(title, nullptr,
                                  ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove);
}

void ui_end_dialog(bool close)
{
    if (close)
        ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
}

void ui_begin_list(double height)
{
    ImGui::BeginChild("list", place(0, height), true);
}
void ui_end_list()
{
    ImGui::EndChild();
}
void ui_same_line()
{
    ImGui::SameLine();
}

bool ui_section(const char *title, bool open)
{
    ImGui::Spacing();
    return ImGui::CollapsingHeader(title, open ? ImGuiTreeNodeFlags_DefaultOpen : 0);
}

void ui_text(ui_colour colour, const char *text)
{
    ImGui::PushStyleColor(ImGuiCol_Text, packed(colour));
    ImGui::TextWrapped("%s", text);
    ImGui::PopStyleColor();
}

void ui_figure(const char *label, const char *format, ...) // NOLINT(cert-dcl50-cpp): C calls it
{
    ImGui::TextDisabled("%s", label);
    ImGui::SameLine(label_width);
    va_list values;
    va_start(values, format);
    ImGui::TextWrappedV(format, values);
    va_end(values);
}

void ui_tip(const char *text)
{
    if (ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) && !ImGui::IsAnyItemActive())
        ImGui::SetTooltip("%s", text);
}

bool ui_button(const char *label)
{
    return ImGui::Button(label);
}

bool ui_tab(const char *label, bool chosen, double width)
{
    ImGui::PushStyleColor(ImGuiCol_Button, packed(chosen ? 0x2c7f78ff : 0x2e323aff));
    ImGui::PushStyleColor(ImGuiCol_ButtonHovered, packed(chosen ? 0x2c7f78ff : 0x414753ff));
    const bool pressed = ImGui::Button(label, place(width, 26));
    ImGui::PopStyleColor(2);
    return pressed;
}

bool ui_list_item(const char *label)
{
    const float start = ImGui::GetCursorPosX();
    ImGui::PushID(label);
    const bool chosen = ImGui::Selectable("", false, ImGuiSelectableFlags_DontClosePopups);
    ImGui::PopID();
    ImGui::SameLine(start);
    ImGui::TextUnformatted(label);
    return chosen;
}

bool ui_check(const char *label, bool *value)
{
    return ImGui::Checkbox(label, value);
}

bool ui_slider(const char *label, double *value, kw_interval range, const char *format,
               bool logarithmic)
{
    const Row row(label);
    return ImGui::SliderScalar("", ImGuiDataType_Double, value, &range.min, &range.max, format,
                               logarithmic ? ImGuiSliderFlags_Logarithmic : 0);
}

bool ui_count(const char *label, int *value, int least, int most, const char *format)
{
    const Row row(label);
    return ImGui::SliderInt("", value, least, most, format, ImGuiSliderFlags_AlwaysClamp);
}

bool ui_choice(const char *label, int *index, const char *const *names, int count)
{
    const Row row(label);
    return ImGui::Combo("", index, names, count, 12);
}

bool ui_colour_picker(const char *label, kw_colour *colour)
{
    const Row row(label);
    ImVec4 own =
        ImGui::ColorConvertU32ToFloat4(IM_COL32(colour->red, colour->green, colour->blue, 255));
    const bool changed = ImGui::ColorEdit3("", &own.x, ImGuiColorEditFlags_DisplayHex);
    const ImU32 bits = ImGui::ColorConvertFloat4ToU32(own);
    *colour = {static_cast<unsigned char>(bits), static_cast<unsigned char>(bits >> 8),
               static_cast<unsigned char>(bits >> 16)};
    return changed;
}

bool ui_field(const char *label, char *text, size_t size, const char *hint)
{
    // What is typed is kept here until the field lets go of the keyboard.
    static char typed[1024];
    static ImGuiID owner;
    const Row row(label);
    char own[sizeof typed];
    snprintf(own, sizeof own, "%s", text);
    if (ImGui::InputTextWithHint("", hint, own, size < sizeof own ? size : sizeof own,
                                 ImGuiInputTextFlags_AutoSelectAll)) {
        snprintf(typed, sizeof typed, "%s", own);
        owner = ImGui::GetID("");
    }
    if (!ImGui::IsItemDeactivatedAfterEdit() || owner != ImGui::GetID(""))
        return false;
    snprintf(text, size, "%s", typed);
    return true;
}

bool ui_number(const char *label, double *value, const char *format)
{
    char text[64];
    snprintf(text, sizeof text, format, *value);
    char *end = text;
    const double typed = ui_field(label, text, sizeof text, "") ? strtod(text, &end) : 0;
    const bool valid = end != text && typed >= -1e9 && typed <= 1e9;
    *value = valid ? typed : *value;
    return valid;
}

bool ui_prompt(char *text, size_t size, bool take_focus)
{
    const Row row("#prompt");
    if (take_focus)
        ImGui::SetKeyboardFocusHere();
    return ImGui::InputText(
        "", text, size, ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
}

void ui_progress(double fraction, const char *text)
{
    ImGui::ProgressBar(static_cast<float>(fraction), {300, 0}, text);
}

ui_box ui_space(double height)
{
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const double width = ImGui::GetContentRegionAvail().x;
    ImGui::Dummy(place(width, height));
    return {corner.x, corner.y, width, height};
}

ui_pointer ui_canvas(ui_box box)
{
    const ImGuiIO &io = ImGui::GetIO();
    ImGui::InvisibleButton("canvas", place(box.width, box.height),
                           ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                               ImGuiButtonFlags_MouseButtonMiddle);
    const bool over = ImGui::IsItemHovered();
    return {{io.MousePos.x, io.MousePos.y},
            {io.MouseDelta.x, io.MouseDelta.y},
            over ? io.MouseWheel : 0,
            over,
            ImGui::IsItemActive(),
            over && ImGui::IsMouseClicked(0),
            over && ImGui::IsMouseDoubleClicked(0),
            io.MouseDown[0],
            io.MouseDown[1] || io.MouseDown[2],
            io.KeyShift};
}

void ui_line(const kw_vec2 *points, int count, ui_colour colour, double width)
{
    ImDrawList *list = ImGui::GetWindowDrawList();
    for (int k = 0; k < count; k++)
        list->PathLineTo(place(points[k]));
    list->PathStroke(packed(colour), 0, static_cast<float>(width));
}

void ui_dot(kw_vec2 centre, double radius, bool square, ui_colour fill, ui_colour edge)
{
    ImDrawList *list = ImGui::GetWindowDrawList();
    const ImVec2 low = place(centre.x - radius, centre.y - radius),
                 high = place(centre.x + radius, centre.y + radius);
    const float rounding = square ? 0 : static_cast<float>(radius);
    list->AddRectFilled(low, high, packed(fill), rounding);
    list->AddRect(low, high, packed(edge), rounding, 0, 1.5);
}

void ui_fill(ui_box box, ui_colour colour)
{
    ImGui::GetWindowDrawList()->AddRectFilled(
        place(box.x, box.y), place(box.x + box.width, box.y + box.height), packed(colour));
}

void ui_picture(unsigned texture, const kw_vec2 corners[4], ui_colour tint)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui keeps a texture's name in a pointer
    auto *const name = reinterpret_cast<ImTextureID>(static_cast<uintptr_t>(texture));
    ImGui::GetWindowDrawList()->AddImageQuad(name, place(corners[0]), place(corners[1]),
                                             place(corners[2]), place(corners[3]), {0, 0}, {1, 0},
                                             {1, 1}, {0, 1}, packed(tint));
}

void ui_label(kw_vec2 at, kw_vec2 align, ui_colour colour, ui_colour ground, const char *text)
{
    ImDrawList *list = ImGui::GetWindowDrawList();
    const ImVec2 size = ImGui::CalcTextSize(text),
                 corner = place(at.x - align.x * size.x, at.y - align.y * size.y);
    list->AddRectFilled({corner.x - 7, corner.y - 4},
                        {corner.x + size.x + 7, corner.y + size.y + 4}, packed(ground), 4);
    list->AddText(corner, packed(colour), text);
}
