# Writes the headers that released programs include, from headers.txt and aliases.inc. The folder goes before the
# source tree in their include path, so a header that has aliases is found there even if it never moved.
function(write_released_headers folder)
    set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${here}/headers.txt ${here}/aliases.inc)

    # Each of `headers` has its text in the variable `text_HEADER`.
    set(headers)
    file(STRINGS ${here}/headers.txt rows REGEX "^[a-z]")
    foreach(row IN LISTS rows)
        separate_arguments(names UNIX_COMMAND "${row}")
        list(POP_FRONT names old today)
        if(NOT names)
            list(APPEND headers ${old})
            string(APPEND text_${old} "#include \"${today}\"\n")
        endif()
        foreach(name IN LISTS names)
            list(APPEND headers ${old}/${name}.h)
            string(APPEND text_${old}/${name}.h "#include \"${today}/${name}.h\"\n")
        endforeach()
    endforeach()

    file(READ ${here}/aliases.inc rest)
    while(rest MATCHES "^(.*)\n//> ([^\n]+)\n(.*)$")
        set(rest "${CMAKE_MATCH_1}")
        set(header ${CMAKE_MATCH_2})
        list(APPEND headers ${header})
        set(aliases "${CMAKE_MATCH_3}")
        string(REGEX MATCHALL "#include [^\n]+\n" included "${aliases}")
        string(REGEX REPLACE "#include [^\n]+\n" "" aliases "${aliases}")
        string(CONCAT today "#include \"${PROJECT_SOURCE_DIR}/${header}\"\n" ${included})
        if(header MATCHES "-inl.h$")
            # Highway includes a kernel once for each vector target.
            string(MAKE_C_IDENTIFIER BRISANCE_RELEASED_${header} guard)
            string(CONCAT text_${header} "${today}\n#if defined(${guard}) == defined(HWY_TARGET_TOGGLE)\n"
                "#ifdef ${guard}\n#undef ${guard}\n#else\n#define ${guard}\n#endif\n\n"
                "HWY_BEFORE_NAMESPACE();\nnamespace brisance::HWY_NAMESPACE {\n\n${aliases}\n}\n"
                "HWY_AFTER_NAMESPACE();\n\n#endif\n")
        else()
            set(text_${header} "#pragma once\n\n${today}\nnamespace brisance {\n\n${aliases}\n}\n")
        endif()
    endwhile()

    file(GLOB_RECURSE stale RELATIVE ${folder} ${folder}/*)
    list(REMOVE_DUPLICATES headers)
    foreach(header IN LISTS headers)
        set(text "${text_${header}}")
        # This leaves a file alone if its text is the same, so nothing is rebuilt.
        file(CONFIGURE OUTPUT ${folder}/${header} CONTENT "@text@" @ONLY)
        list(REMOVE_ITEM stale ${header})
    endforeach()
    foreach(header IN LISTS stale)
        file(REMOVE ${folder}/${header})
    endforeach()
endfunction()
