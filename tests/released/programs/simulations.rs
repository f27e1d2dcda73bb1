// The simulator as a library. Lists decode in f32 over Gaussian noise, where paths do not tie.

use polar_nr::Dci;
use polar_runtime::{Code, Construction};
use polar_sim::{Channel, Decoder, Error, Estimate, Fading, LlrType, Modulation, Scale, Simulation, Tally};
use std::{ops::ControlFlow, time::Duration};

fn show(name: &str, tally: Tally) {
    let Estimate { low, rate, high, .. } = tally.fer();
    let Tally { frames, frame_errors, undetected_errors, bit_errors, bit_errors_squared, .. } = tally;
    println!("{name}: {frames} {frame_errors} {undetected_errors} {bit_errors} {bit_errors_squared} {low:.4} {rate:.4} {high:.4} {:.4}", tally.ber(29).rate);
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let plain = Code::construct(64, 35, Construction::Nr5g)?;
    let base = Simulation::new(plain.clone().with_crc("crc6".parse()?)?).errors(12).frames(300).seed(5).threads(2).time(Duration::from_secs(3600));
    for decoder in [Decoder::Sc, Decoder::List { size: 1, adaptive: true }, Decoder::List { size: 4, adaptive: false }, Decoder::List { size: 8, adaptive: true }, Decoder::Scan { iterations: 2 }] {
        show(&decoder.to_string(), base.clone().decoder(decoder).run(1.5)?);
    }
    for scale in [Scale::default(), Scale::Fixed(1.5), "auto".parse()?] {
        show(&format!("{} {scale}", LlrType::I8), base.clone().llr("i8".parse()?).scale(scale).run(2.0)?);
    }
    for modulation in [Modulation::Bpsk, Modulation::Qpsk, Modulation::Qam16, "64qam".parse()?] {
        for fading in [Fading::None, Fading::Rayleigh] {
            show(&format!("{modulation} {fading}"), base.clone().modulation(modulation).fading(fading).run(3.0)?);
        }
    }
    for (channel, parameter) in [(Channel::EsN0, -1.0), (Channel::Erasure, 0.35), (Channel::Crossover, 0.05)] {
        show(&channel.to_string(), base.clone().channel(channel).llr(LlrType::F32).run(parameter)?);
    }
    show("resumed", base.clone().errors(20).run_from(1.5, base.run(1.5)?, |_| ControlFlow::Continue(()))?);
    show("dci", Simulation::for_chain(Dci::new(29, 108)?.into()).errors(8).run(1.0)?);

    let refuses = |simulation: Simulation| matches!(simulation.run(1.0), Err(Error::Setting(_)));
    println!("{}", refuses(Simulation::new(plain).decoder(Decoder::List { size: 8, adaptive: true })));
    println!("{}", refuses(base.clone().decoder(Decoder::Scan { iterations: 1 }).llr(LlrType::I8)));
    println!("{}", matches!(base.decoder(Decoder::List { size: 3, adaptive: false }).run(1.0), Err(Error::Coding(_))));
    println!("{}", matches!("f64".parse::<LlrType>(), Err(Error::Setting(_))));
    println!("{}", matches!("large".parse::<Scale>(), Err(Error::Setting(_))));
    Ok(())
}
