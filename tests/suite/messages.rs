//! The command says what it did, passes over no option in silence, and reports no error that is none.

use crate::command::{Shell, message};

#[test]
fn intersect_names_where_it_searched() {
    let shell = Shell::new();
    let output = shell.run("intersect x^2+y^2=25 y=x+1");
    assert_eq!(output.stdout, b"0 isolated intersections in the window -2,2,-2,2\n");
    assert!(message(&output).contains("try a larger --window"));
    assert_eq!(shell.json("intersect x y --window=-1,0.5,0,1")["window"], "-1,1/2,0,1");
    let output = shell.command("intersect x y --region").arg("0,0 1,0 0,1").output().unwrap();
    assert!(output.stdout.ends_with(b"1 isolated intersection in the region 1,0 0,1 0,0\n"));
    assert_eq!(message(&output), "");
}

#[test]
fn voxels_are_not_clipped_to_a_sphere() {
    let shell = Shell::new();
    for output in ["a.npy", "a.png --method vtts"] {
        shell.fails(&format!("surface x=y --size 8 --clip sphere -o {output}"), 2, "--clip");
        shell.json(&format!("surface x=y --size 8 --clip box -o {output}"));
    }
    shell.json("surface x=y --size 8 --clip sphere -o a.png");
}

#[test]
fn an_option_that_has_no_effect_gets_a_warning() {
    let shell = Shell::new();
    for (command, option, value) in [
        ("surface x=y --size 8 -o a.ply", "--view", "=1,1,1"),
        ("surface x=y --size 8 -o a.npy", "--tolerance", "=1"),
        ("plot x=y --size 8 --method ps -o a.png", "--backend gpu", ""),
        ("plot x=y --size 8 --method ps -o a.png", "--adapter", "=0"),
        ("plot x=y", "--figure", ""),
        ("plot x=y --size 64 --label A -o a.svg", "--label", "=B"),
        ("trace x=y --size 8 -o a.csv", "--title", "=T"),
        ("analyze x=y", "--window", "=0,1,0,1"),
        ("intersect x y", "--grid", ""),
    ] {
        assert!(!message(&shell.run(command)).contains("warning"), "{command}");
        shell.fails(
            &format!("{command} {option}{value}"),
            0,
            &format!("warning: {option} has no effect"),
        );
    }
}

#[test]
#[cfg(feature = "gpu")]
fn a_gpu_run_with_no_desktop_prints_no_error() {
    let shell = Shell::new();
    shell.write("curve.txt", "y = x");
    for arguments in ["devices", "plot - --backend gpu -o a.png", "plot - --adapter 0 -o a.png"] {
        let input = std::fs::File::open(shell.0.path().join("curve.txt")).unwrap();
        let output =
            shell.command(arguments).env_remove("XDG_RUNTIME_DIR").stdin(input).output().unwrap();
        assert!(
            output.status.success() && !message(&output).contains("error"),
            "{}",
            message(&output)
        );
    }
}
