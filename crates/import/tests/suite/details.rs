//! Heights, times, speeds and waits in tables and GPX.

use reachbox_import::Options;

use crate::flights::{FLAT, assert_caveat, flight, holds, made, path, speeds, times};
use crate::support::{file, fixture};

#[test]
fn a_tables_details_come_in_many_forms() {
    for text in [
        "x,y,z,t\n0,0,0,0\n1200,0,30,90",
        "Time [msec];x [m];y [m];z [m]\n0;0;0;0\n90000;1.200,0;0;30,0",
        "x,y,z,time\nkm,km,cm,min\n0,0,0,0\n1.2,0,\"3,000.0\",1.5",
        "east,north,down,time_s\n0,0,0,0\n\"1,200.0\",0,-30,90",
        "x_mm,y_mm,z,timestamp\n0,0,0,1714816770000\n\"1,200,000\",0,\"30,000\",1714816860000",
        "x,y,Altitude (ft),Time\n0,0,0,2024-05-04 23:59:30\n1200,0,98.4,2024-05-05T02:01:00+02:00",
        "x,y,z,t\n,,ft,min\n0,0,0,0\n1200,0,98.4,1.5",
        "x,y,z,t\n-,-,-,-\n0,0,0,0\n1200,0,30,90",
        "x,y,height,t\n0,0,0,09:59:30\n1200,0,30,10:01:00.0",
    ] {
        let agent = &flight(text).agents[0];
        assert_eq!(
            (path(agent), times(agent)),
            (vec![[0, 0, 0], [1200, 0, 30]], vec![90.0]),
            "{text}"
        );
    }
    assert_caveat(&flight("x;y;z\n0,5;0;0\n9;0;1.250"), "may separate thousands");
    let paced = &flight("x,y,speed (km/h),hold_s\n0,0,,3\n50,0,36,\n90,0,0,8").agents[0];
    assert_eq!((&speeds(paced)[1..], holds(paced)), (&[10.0, 5.0][..], vec![3.0, 0.0, 8.0]));
    assert_eq!(paced.start.height, None);
}

#[test]
fn details_that_make_no_sense_are_left_out_with_a_caveat() {
    for (column, cells, caveat) in [
        ("t", ["0", "9", "4"], "run backwards"),
        ("t", ["5", "5", "5"], "all the same"),
        ("t", ["0", "0.01", "0.02"], "no vehicle could keep"),
        ("t", ["0", "9", "1e9"], "do not fit in a day"),
        ("t", ["0", "soon", "9"], "cannot be read"),
        ("z", ["0", "1e300", "9"], "beyond 100 km"),
        ("z", ["0", "high", "9"], "cannot be read"),
        ("z [cubits]", ["0", "5", "9"], "unit is not known"),
        ("speed", ["-4", "-4", "-4"], "no vehicle could keep"),
    ] {
        let [a, b, c] = cells;
        let flown = flight(&format!("x,y,{column}\n0,0,{a}\n50,0,{b}\n50,40,{c}"));
        assert_eq!(flown.agents, flight("x,y\n0,0\n50,0\n50,40").agents, "{column}: {cells:?}");
        assert_caveat(&flown, caveat);
    }
}

#[test]
fn a_schedule_keeps_its_waits_and_its_gaps_are_filled() {
    let agent = &flight("t,x,y\n5,0,0\n10,10,0\n,10,10\n10,10,20\n19,10,30\n30,10,30").agents[0];
    assert_eq!(times(agent), [5.0, 10.0, 13.0, 16.0, 19.0, 30.0]);
}

#[test]
fn times_by_the_clock_are_shared_unless_hours_apart() {
    let hop = |hour| file("f", format!("x,y,time\n0,0,{hour}:00\n50,0,{hour}:30"));
    let (all, _) = made(&[hop("10:01"), hop("10:00"), hop("15:00")], &Options::default());
    assert_eq!(
        Vec::from_iter(all.agents.iter().map(times)),
        [vec![60.0, 90.0], vec![30.0], vec![30.0]]
    );
    assert_caveat(&all, "hours later");
}

#[test]
fn litchis_speed_is_for_the_next_leg_and_its_stays_are_waits() {
    let flown = flight(
        "latitude,longitude,altitude(ft),curvesize(ft),actiontype1,actionparam1,actiontype2,\
         actionparam2,altitudemode,speed(m/s),poi_altitude(ft)\n\
         52,4.3,100,0,-1,0,-1,0,0,2,7\n52.001,4.3,200,30,0,1.500,0,500.000,0,4,7\n52.001,4.302,200,0,5,-90,-1,0,1,9,7",
    );
    let agent = &flown.agents[0];
    assert_eq!(path(agent), [[0, 0, 30], [0, 111, 61], [137, 111, 61]]);
    assert_eq!((speeds(agent), holds(agent)), (vec![2.0, 4.0], vec![2.0, 0.0]));
    for caveat in ["curved turns", "above the ground", "no takeoff"] {
        assert_caveat(&flown, caveat);
    }
}

#[test]
fn a_vehicle_is_known_by_its_sysid_or_by_any_form_of_its_name() {
    for text in [
        "SysID,x,y\n1,0,0\n2,9,0\n1,0,9",
        "sys_id,x,y\n1,0,0\n,0,9\n2,9,0",
        "drone,x,y\nZoë,0,0\nb,9,0\nZOE\u{308},0,9",
    ] {
        let paths = Vec::from_iter(flight(text).agents.iter().map(path));
        assert_eq!(paths, [vec![[0, 0, 0], [0, 9, 0]], vec![[9, 0, 0]]], "{text}");
    }
}

#[test]
fn what_is_guessed_for_a_mixed_fleet_is_a_caveat() {
    let files = [file("high", "x,y,z,speed\n0,0,9,4\n50,0,9,4"), file("plain", "x,y\n0,30\n50,30")];
    let (fleet, _) = made(&files, &Options::default());
    assert_caveat(&fleet, "z = 0 is taken for `plain`");
    assert_caveat(&fleet, "5 m/s is taken for `plain`");
}

#[test]
fn options_leave_out_details_or_agents() {
    let (flat, notes) = made(&[fixture("swarm.csv")], &FLAT);
    assert_eq!(notes, "swarm.csv: left out: altitudes; times.");
    assert_eq!(
        flat.agents,
        flight("id,x,y\n7,-0.5,0.25\n8,1.5,0.25\n7,-0.5,1.75\n8,1.125,-1").agents
    );

    let files = [fixture("swarm.csv"), fixture("swarm.csv")];
    let (three, notes) = made(&files, &Options { flat: false, agents: Some(3) });
    assert_eq!(Vec::from_iter(three.agents.iter().map(|agent| &agent.name)), ["7", "8", "7 2"]);
    assert!(notes.contains("left out: 1 of its agents"), "{notes}");
}

#[test]
fn gpx_has_heights_times_shaping_points_and_stops() {
    let route = "<rte><rtept lat='52' lon='4.3'><ele>80</ele><extensions>
            <g:rpt lat='52.001' lon='4.3'/></extensions></rtept>
        <rtept lat='52.001' lon='4.302'><ele>95</ele><extensions>
            <trp:ViaPoint><trp:StopDuration>PT1M5S</trp:StopDuration></trp:ViaPoint></extensions></rtept></rte>";
    let track = |longitude| {
        format!(
            "<trk><trkseg><trkpt lat='52' lon='4.3'><time>2024-05-04T09:59:30Z</time></trkpt>
            <trkpt lat='52.001' lon='{longitude}'><time>2024-05-04T10:00:00Z</time></trkpt>
            <trkpt lat='52.001' lon='4.302'><time>2024-05-04T10:00:40.5Z</time></trkpt></trkseg></trk>"
        )
    };
    let apart = flight(&format!("<gpx>{route}{}</gpx>", track(4.3019)));
    assert_eq!(path(&apart.agents[0]), [[0, 0, 0], [0, 111, 0], [137, 111, 15]]);
    assert_eq!(
        (holds(&apart.agents[0]), times(&apart.agents[1])),
        (vec![0.0, 65.0], vec![30.0, 70.5])
    );

    let recorded = flight(&format!("<gpx>{route}{}</gpx>", track(4.30002)));
    assert_eq!(recorded.agents.len(), 1);
    assert_caveat(&recorded, "taken as its recording");
}

/// Drones that circle, each sampled four times a second.
fn show(drones: u32, samples: u32) -> (String, impl Fn(u32, f64) -> [f64; 3]) {
    let place = |drone: u32, t: f64| {
        let (sin, cos) = (t * t.min(20.0) / 60.0).sin_cos();
        [f64::from(drone) * 5.0 + 9.0 * cos, 9.0 * sin, 20.0 + t / 50.0]
    };
    let mut text = "drone,t,x,y,z\n".to_owned();
    for (drone, sample) in
        (0..drones).flat_map(|drone| (0..samples).map(move |sample| (drone, sample)))
    {
        let t = f64::from(sample) / 4.0;
        let [x, y, z] = place(drone, t);
        text += &format!("{drone},{t},{x:.3},{y:.3},{z:.3}\n");
    }
    (text, place)
}

#[test]
fn dense_schedules_are_thinned_to_fit_and_stay_within_what_is_said() {
    for (drones, samples) in [(3, 400), (1, 40_000), (120, 1_000)] {
        let (text, place) = show(drones, samples);
        let (flown, notes) = made(&[file("f", text)], &Options::default());
        let said =
            notes.rsplit(' ').nth(1).and_then(|metres| metres.parse::<f64>().ok()).expect(&notes);
        assert!(said < flown.safe_distance / 10.0, "{notes}");
        for (agent, drone) in flown.agents.iter().zip(0..) {
            assert_eq!(times(agent).last(), Some(&(f64::from(samples - 1) / 4.0)));
            for leg in agent.waypoints.windows(2) {
                let [x, y, _] =
                    place(drone, (leg[0].time_s.unwrap() + leg[1].time_s.unwrap()) / 2.0);
                let middle = |axis: usize| (leg[0].at.ground[axis] + leg[1].at.ground[axis]) / 2.0;
                // The middle may fall between two samples, where the curve bulges by a centimetre.
                assert!((middle(0) - x).hypot(middle(1) - y) < said + 0.02);
            }
        }
    }
}
