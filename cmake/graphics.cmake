# What the engine links. A static installation reads this file too.
if(KNOTWORK_EGL)
  set(knotwork_engine_modules glew stb egl)
else()
  set(knotwork_engine_modules glew stb glfw3)
endif()
pkg_check_modules(KNOTWORK_GRAPHICS REQUIRED QUIET IMPORTED_TARGET ${knotwork_engine_modules})
