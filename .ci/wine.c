// What Wine 8 lacks, as a `bcryptprimitives.dll`. It is for tests only, and is in no package.
//
// Rust's standard library needs that library's `ProcessPrng`. And Wine's console agrees to escape sequences, but takes
// them for text. So these variables make this stand in for parts of a console:
//
//   WINE_SCREEN=PATH   what the program writes to its console goes to this terminal instead
//   WINE_LEGACY=1      the console refuses escape sequences, as those before Windows 10 do

#include <stdlib.h>
#include <windows.h>

BOOLEAN NTAPI SystemFunction036(PVOID bytes, ULONG count);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) {
  return SystemFunction036(bytes, (ULONG)count);
}

static HANDLE screen;

static BOOL WINAPI write_to_screen(HANDLE console, const WCHAR *text, DWORD count, DWORD *written, void *reserved) {
  char *bytes = malloc(3 * count);
  DWORD length = WideCharToMultiByte(CP_UTF8, 0, text, count, bytes, 3 * count, NULL, NULL);
  BOOL is_written = WriteFile(screen, bytes, length, &length, NULL);
  free(bytes);
  *written = count;
  return is_written;
}

static BOOL WINAPI set_legacy_mode(HANDLE console, DWORD mode) {
  CONSOLE_SCREEN_BUFFER_INFO unused;
  if ((mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING) && GetConsoleScreenBufferInfo(console, &unused)) {
    SetLastError(ERROR_INVALID_PARAMETER);
    return FALSE;
  }
  return SetConsoleMode(console, mode);
}

// Changes an entry of the program's table of imports.
static void replace(const char *name, void *replacement) {
  BYTE *base = (BYTE *)GetModuleHandleW(NULL);
  IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
  IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
  void **entries = (void **)(base + table.VirtualAddress);
  void *original = GetProcAddress(GetModuleHandleW(L"kernel32.dll"), name);
  DWORD protection;
  VirtualProtect(entries, table.Size, PAGE_READWRITE, &protection);
  for (size_t index = 0; index < table.Size / sizeof *entries; index++) {
    if (entries[index] == original) entries[index] = replacement;
  }
  VirtualProtect(entries, table.Size, protection, &protection);
}

BOOL WINAPI DllMain(HINSTANCE library, DWORD reason, void *reserved) {
  if (reason != DLL_PROCESS_ATTACH) return TRUE;
  if (getenv("WINE_SCREEN")) {
    screen = CreateFileA(getenv("WINE_SCREEN"), GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING, 0, NULL);
    replace("WriteConsoleW", write_to_screen);
  }
  if (getenv("WINE_LEGACY")) replace("SetConsoleMode", set_legacy_mode);
  return TRUE;
}
