use super::*;

#[test]
fn text_reads_as_people_save_it() {
    let plain = "1.5 -2 3\n4 5 -6\n";
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(plain.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let forms = [
        plain,
        "\u{feff}1.5,-2,3\r\n4,5,-6",
        "1.5\t-2\t3\r4\t5\t-6\r",
        "1,5;-2;3\n;;\n4;5;−6\n",
        "[[1.5e+00, -2., +3],\n [4, 5, -6]]\n",
        "Capture 7\n\n\"a\",\"b\",\"c\"\n\"1.5\",\"-2\",\"3\" # first\n% MATLAB\n4,5,-6,\n",
        "llr\n1.5\n-2\n3\n4\n5\n-6\n",
    ];
    for form in forms.map(str::as_bytes).into_iter().chain([&utf16[..], &utf16[2..]]) {
        assert_eq!(read::<f32>(form, Format::Text, 3), good(&[1.5, -2.0, 3.0, 4.0, 5.0, -6.0]));
    }
    for form in ["011\n100\n", "False True TRUE\n1.0 0 0"] {
        assert_eq!(read::<Bit>(form.as_bytes(), Format::Text, 3), good(&[0., 1., 1., 1., 0., 0.]));
    }
}

#[test]
fn bad_text_is_named_by_line() {
    for (text, count, message) in [
        ("1 2 3\r\n\r\n4 5\r\n", 3, "line 3 has 2 values, but a frame has 3"),
        (",0,1,\n0,1.5,2,\n", 0, "line 2 has 2 values"),
        ("1 2 3 4 5\n", 0, "line 1 has 5 values"),
        ("4 2 3 4 5 6\n7 2 3 4 5 6\n", 0, "a frame a column would take 3 lines"),
        ("1,5\n-2,25\n3,0\n", 0, "decimal marks"),
        (",0,1,2\n0,1.5,,3\n", 0, "line 2 has 2 values"),
        (",0,1,2\n0,1,2,3\n1,2,3\n", 3, "line 3 has 3 columns, but the header has 4"),
        ("0\n1.5\n2\n3\n", 0, "line 1: 0 seems to be a header"),
        ("llr\nn/a\n2\n3\n4\n5\n6\n", 0, "line 2: \"n/a\" is not a number"),
        ("1\n2\n3\n4\n", 3, "line 4: the last frame is cut off after 1 of 3"),
        ("1\n2 3\n", 0, "line 2 has 2 values, but those before have 1"),
        ("1 2 3\n4 nan 6\n", 3, "line 2, value 2: NaN"),
        ("x 2 3\n", 0, "line 1, value 1: \"x\" is not a number"),
        ("about 4,2,3\n", 0, "\"about\" is not a number"),
        ("1,2,3\n#DIV/0!,5,6\n", 3, "\"#DIV/0!\" is not a number"),
        ("1,(2),3\n", 0, "\"(2)\" is not a number"),
        ("1 2 1.#INF\n", 0, "\"1.#INF\" is not a number"),
        ("1 2 3\nllr\n", 3, "line 2, value 1"),
        ("0,1,2\n", 0, "may be a header"),
        ("only words\n", 0, "no frame"),
        (&format!("4 2 3\n4 2 3\n{}", "1".repeat(70_000)), 6, "line 3 is too long"),
    ] {
        assert_fault(read::<f32>(text.as_bytes(), Format::Text, 3), count, message);
    }
    assert_fault(read::<i8>(b"1 2.5", Format::Text, 2), 0, "--quantize");
    assert_fault(read::<i8>(b"1 128", Format::Text, 2), 0, "from -128 to 127");
    assert_fault(read::<Bit>(b"1 -1", Format::Text, 2), 0, "-1 is not a bit");
}

#[test]
fn tables_read_in_every_layout() {
    for form in [
        "0,1,2\n1.5,-2,3\n4,5,-6\n",
        "0\t1\t2\n1.5\t-2\t3\n4\t5\t-6\n",
        ",0,1,2\n7,1.5,-2,3\n3,4,5,-6\n",
        ";0;1;2\n0;1,5;-2;3\n1;4;5;-6\n",
        "|0|1|2\n0|1.5|-2|3\n1|4|5|-6\n",
        " 0 1 2\n0 1.5 -2 3\n1 4 5 -6\n",
        "     0  1  2\n0  1.5 -2  3\n1  4.0  5 -6\n",
        ",Unnamed: 0,0,1,2\n0,0,1.5,-2,3\n1,1,4,5,-6\n",
        "\"\",\"a\",\"b\",\"c\"\n\"x\",1.5,-2,3\n\"y\",4,5,-6\n",
        "LLR 0,LLR 1,LLR 2\n1.5,-2,3\n4,5,-6\n",
        "time,llr1,llr2,llr3,note\n2024-01-01 12:00,1.5,-2,3,\"a, b\"\n9,4,5,-6,\n",
        "1,1.5,-2,3\n2,4,5,-6\n",
        "1.5 -2 3 4 5 -6\n",
        "1.5,4\n-2,5\n3,-6\n",
        "0,1\n1.5,4\n-2,5\n3,-6\n",
        ",0,1\n0,1.5,4\n1,-2,5\n2,3,-6\n",
        ",a,b\n0,1.5,4\n1,-2,5\n2,3,-6\n",
        ",8,9,10\n0,1.5,-2,3\n1,4,5,-6\n",
        ",1.5,-2,3\n,4,5,-6\n",
        ",Title,\n1.5,-2,3\n4,5,-6\n",
        ",0\n0,1.5\n1,-2\n2,3\n3,4\n4,5\n5,-6\n",
        "i\tllr\n0\t1,5\n1\t-2\n2\t3\n3\t4\n4\t5\n5\t-6\n",
    ] {
        for is_file in [true, false] {
            let read = read_as::<f32>(form.as_bytes(), is_file, described(Format::Text, 3));
            assert_eq!(read, good(&[1.5, -2.0, 3.0, 4.0, 5.0, -6.0]), "{form}");
        }
    }
    for form in ["011100", "0,1\n1,0\n1,0\n", "1 2 3\n0 1 1\n1 0 0\n", ",bits\n0,011\n1,100\n"] {
        let bits = read::<Bit>(form.as_bytes(), Format::Text, 3);
        assert_eq!(bits, good(&[0., 1., 1., 1., 0., 0.]), "{form}");
    }
}

#[test]
fn a_short_run_and_a_run_of_bytes_stay_frames() {
    assert_eq!(read::<f32>(b"1 2 3 4\n-1.5 2 3 4\n", Format::Text, 4).0.len(), 8);
    let run = "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16\n".repeat(2);
    assert_eq!(read::<Byte>(run.as_bytes(), Format::Text, 16).0.len(), 32);
    assert_eq!(read::<f32>(run.as_bytes(), Format::Text, 16).0.len(), 16);
}

#[test]
fn what_may_be_a_header_or_an_index_is_doubted() {
    let doubt = |text: &'static str| {
        let input = Input::open(Cursor::new(text), true, described(Format::Text, 4)).unwrap();
        input.frames::<f32>().unwrap().doubt().unwrap_or_default().to_owned()
    };
    assert!(doubt("1 2 3 4\n-1 2 3 4\n").contains("line 1 counts up"));
    assert!(doubt("0 5 5 5\n1 5 5 5\n2 5 5 5\n").contains("index"));
    assert!(doubt("y3 y2 y1 y0\n-1 2 3 4\n").contains("numbered downwards"));
    assert_eq!(doubt("0 5 5 5\n1 5 5 5\n-2 5 5 5\n"), "");
}

#[test]
fn a_pipe_blames_its_first_line_at_its_end() {
    let shifted = read_as::<f32>(b"0\n1.5\n2\n3\n", false, described(Format::Text, 3));
    assert_fault(shifted, 3, "line 1: 0 seems to be a header");
}

#[test]
fn columns_are_taken_by_the_numbers_in_their_names() {
    let frame: Vec<_> = (0..12).map(|index| f64::from(index) - 20.5).collect();
    let as_text = [0, 1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9];
    let shuffled = [3, 1, 2, 0, 11, 10, 4, 5, 6, 7, 9, 8];
    for (order, name, delimiter, (before, index), (after, label)) in [
        (as_text, "llr@", ",", ("", ""), ("", "")),
        (as_text, "llr@", ",", ("", ""), (",time", ",9")),
        (as_text, "\"y[@]\"", ";", ("id;", "7;"), ("", "")),
        (as_text, "LLR @", "\t", ("", ""), ("", "")),
        (as_text, "x@", "   ", (" ", ""), ("", "")),
        (as_text, "@", ",", ("", ""), ("", "")),
        (as_text, "@", ",", (",", "0,"), ("", "")),
        (shuffled, "llr_@", ",", ("", ""), ("", "")),
        (shuffled, "llr_@", ",", (",", "0,"), (",snr1", ",3")),
    ] {
        let names = order.map(|column| name.replace('@', &column.to_string())).join(delimiter);
        let values = order.map(|column| frame[column].to_string()).join(delimiter);
        let text =
            format!("{before}{names}{after}\n{}", format!("{index}{values}{label}\n").repeat(2));
        assert_eq!(
            read::<f32>(text.as_bytes(), Format::Text, 12),
            good(&frame.repeat(2)),
            "{text}"
        );
    }
    for text in ["y2,y0,y1\ndB,dB,dB\n3,1,2\n", "y2,y0,y1,time\ndB,dB,dB,s\n3,1,2,9\n"] {
        assert_eq!(read::<f32>(text.as_bytes(), Format::Text, 3), good(&[1.0, 2.0, 3.0]));
    }
    assert_fault(
        read::<f32>(b"y0,y1,y2,time\n,2,3,9\n4,5,6,9\n", Format::Text, 3),
        0,
        "line 2 has 2 values",
    );
    assert_eq!(read::<Bit>(b"b2,b1,b0\n1,1,0\n", Format::Text, 3), good(&[1.0, 1.0, 0.0]));
    for (header, line) in [(",llr", "@,-1.5"), ("i,llr", "@,-1.5"), (",a,b", "@,-1.5,2")] {
        let rows = as_text.map(|row| line.replace('@', &row.to_string())).join("\n");
        let read = read::<f32>(format!("{header}\n{rows}").as_bytes(), Format::Text, 12);
        assert_fault(read, 0, r#"10" are sorted as text"#);
    }
}

#[test]
fn bits_in_hexadecimal_are_named_so() {
    for text in [
        "0x9a3c51e07b\n",
        "9a3c51e07b\n",
        "9a 3c 51 e0 7b\n",
        "12 34 ab\n",
        &"0x9a3c51e07b\n".repeat(9),
    ] {
        assert_fault(
            read::<Bit>(text.as_bytes(), Format::Text, 40),
            0,
            "hexadecimal; write a 0 or a 1",
        );
    }
}
