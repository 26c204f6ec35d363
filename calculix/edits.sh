#!/usr/bin/env bash
# Every change that scripts/calculix makes to CalculiX 2.20 to 2.23, each with its reason. Run in its src folder.
# edit.pl explains the three commands, and fails unless an edit hits the stated number of places. The routines
# named logplast_* are in this folder, and do nothing in a job that asks for neither logplast nor its solver.
set -euo pipefail
tool=$(dirname "$0")/edit.pl
replace() { perl "$tool" replace "$@"; }
before() { perl "$tool" before "$@"; }
after() { perl "$tool" after "$@"; }
uses() { before "$1" 1 '^\s+implicit none' "use $2"; }
has() { grep -qE "$2" "$1"; }

# ---- Telling the material what the job is doing

# NLGEOM, the procedure and the end of the last general step are known here, and not passed to a user material.
# The last call also lets PEEQ be printed, which CalculiX allows only for its own plasticity.
uses calinput.f logplast_steps
before calinput.f 1 'call steps\(' 'call logplast_before_step(istep,iperturb,matname(1:nmat),
    nelcon,elcon(:,:,1:nmat),ielmat(:,1:ne),lakon)'
before calinput.f 2 'call (modaldynamics|steadystatedynamicss)\(' 'call logplast_modal_step(iperturb)'
before calinput.f 1 'iplas\.eq\.0' 'call logplast_find_materials(matname(1:nmat),nelcon,
    elcon(:,:,1:nmat),ielmat(:,1:ne),lakon)'
before calinput.f 1 'iplas\.eq\.0' 'call logplast_check_heat(ithermal(1),matname(1:nmat),nelcon,
    elcon(:,:,1:nmat),lakon(1:ne))'
before calinput.f 1 'iplas\.eq\.0' 'call logplast_step_is_read(nmethod,iperturb,iexpl,ithermal(1),
    iplas,[nstate_,mi(1),ne],eme,xstate,filab(1:nlabel),
    prlab(1:nprint))'

for file in ccx_[0-9]*[0-9].c CalculiX.c; do
    [ ! -f "$file" ] || before "$file" 1 'nload0=nload;' 'logplast_mesh_is_whole(mi,&ne);'
done

for file in resultsmech.f resultsmech_se.f objective_shapeener_dx.f; do
    tangent=stiff
    if has "$file" 'mechmodel\(elconloc,elas,'; then tangent=elas; fi
    uses "$file" logplast_points
    # logplast is called with those facts, and not as a user material.
    before "$file" 1 'call mechmodel\(' "if(is_logplast(amat)) call logplast_point(amat,lakonl,i,jj,
        nelcon(1,imat),elconloc,emec,eth,beta,vkl,ithermal,t0l,t1l,
        dtime,iperturb,icmd,ielas,mi,nstate_,xstateini,xstate,iorien,
        pgauss,orab,stre,$tangent,mattyp,qa(3),ttime+time,qa(4),xl,
        nope)"
    replace "$file" 1 'call mechmodel\(' 'if(.not.is_logplast(amat))
        @@'
    # Linear procedures crash on any user material, by reading arrays that they never allocate.
    after "$file" 2 '^\s+kode=nelcon\(1,imat\)' 'if(mint3d.gt.0) call logplast_kind(amat,kode)'
    # Up to 2.22 the thermal strain is subtracted from F, so that a rigid turn makes stress. 2.23 divides it out,
    # but not rightly where it is anisotropic. For logplast both directions are done in points.f90.
    before "$file" 1 'iprestr\.eq\.2' 'call logplast_mechanical_strain(amat,ithermal,iperturb,eloc,
        eth,emec)'
    if [ -f modifystressstiff.f ]; then
        replace "$file" 1 'call modifystressstiff\(' 'if(.not.is_logplast(amat))
            @@'
    fi
done

# ---- What CalculiX assumes of a material

# *USER MATERIAL turns off the NLGEOM of an earlier hyperelastic material, and drops a line's surplus numbers.
uses calinput.f logplast_cards
before calinput.f 1 'call usermaterials\(' 'call logplast_begin_card(matname,imat,iperturb(2))'
after calinput.f 1 'call usermaterials\(' 'call logplast_end_card(iperturb(2))'
uses usermaterials.f logplast_cards
before usermaterials.f 1 'do i=1,imax' 'call logplast_check_line(textpart,n,imax)'

# Contact's default stiffnesses take the first constant of the first material for Young's modulus.
before calinput.f 2 'call (surfacebehaviors|frictions)\(' 'if(nmat.gt.0) call logplast_note_first_material(matname(1),
    nelcon(1,1),elcon(1:ncmat_,1,1))'
for place in surfacebehaviors.f:8 frictions.f:2; do
    uses "${place%:*}" logplast_cards
    replace "${place%:*}" "${place#*:}" 'elcon\(1,1,1\)' '
        logplast_first_modulus(@@)'
done

# The heat source that *DFLUX calls takes state variables 2 to 7 for the plastic strain, unless it is your own.
if has dflux.f 'xstate\(7,npt,noel\)'; then
    uses dflux.f logplast_records
    after dflux.f 1 'xstate\(7,npt,noel\)' 'call logplast_heat(noel,npt,dtime,flux(1))'
fi

# A user material has no way to hand over its heat.
uses resultstherm.f logplast_records
point=kk
if has resultstherm.f 'do jj=1,mint3d'; then point=jj; fi
before resultstherm.f 1 'calcul_fn\.eq\.1' "if(calcul_fn.eq.1) call logplast_add_heat(i,$point,
    lakon(i),dtime,c1,nope,shp,iperm,konl,mi(2),fn)"

# ---- Failure

# *DEPVAR, DELETE= is read, and acts after each accepted increment.
uses allocation.f logplast_deletion
after allocation.f 1 "eq\.'\*DEPVAR'" 'call logplast_count_depvar(textpart,n)'
before allocation.f 1 'constants per material and temp' 'call logplast_make_room(ncmat_)'
uses calinput.f logplast_deletion
before calinput.f 1 'call depvars\(' 'call logplast_read_depvar(textpart,n,matname,imat,
    elcon(ncmat_,1,1:nmat))'
before nonlingeo.c 1 'qa\[1\]>ea\*qam\[1\]\)\)&&\(icutb==0' \
    'if(icutb==0) logplast_delete(&ne0,ipkon,ielmat,mi,nelcon,elcon,ncmat_,ntmat_,nstate_,xstate);'
before nonlingeo.c 1 'if\(nasym==1\)' 'if(*iexpl<=1) logplast_hold_loose_nodes(ad,neq);'

# *DAMAGE INITIATION reads the first state variable as the plastic strain, and is refused for any user material.
if [ -f calcdamage.f ]; then
    uses calinput.f 'logplast_library, only: is_logplast'
    replace calinput.f 1 'ndmcon\(1,imat\)\.gt\.0' '@@.and.
        .not.is_logplast(matname(imat))'
fi

# ---- Springback

uses calinput.f logplast_release
before calinput.f 1 "eq\.'\*AMPLITUDE'" 'call logplast_read_release(textpart,n)'
replace nonlingeo.c 3 'calcresidual\(' 'logplast_note_share(&reltime),@@'
before calcresidual.c 1 '^\s*return;' 'logplast_ease_release(b,neq);'

# ---- Speed

# solver.c takes the calls to SPOOLES, and choice.f90 says in which steps it hands them to faer.
replace spooles.c 3 '^void \Kspooles_(factor|solve|cleanup)\(' 'own_@@'
uses calinput.f logplast_choice
before calinput.f 1 "eq\.'\*AMPLITUDE'" 'call logplast_read_solver(textpart,n)'

# The material's stiffness is formed again for each pair of nodes. With SPOOLES that stays, and so does its rounding.
tangent=stiff
if has e_c3d.f 'anisonl\(w,vo,elas,'; then tangent=elas; fi
uses e_c3d.f logplast_choice
uses e_c3d.f logplast_tangent
before e_c3d.f 1 'call anisonl\(' "if(logplast_uses_faer.and.jj.eq.1)
    call logplast_add_tangent(vo,$tangent,shpj,nope,weight,s)"
replace e_c3d.f 1 'call anisonl\(' 'if(.not.logplast_uses_faer)
    @@'

# ---- Faults of CalculiX that any user material meets

# *INITIAL CONDITIONS, TYPE=SOLUTION stops reading after a point's sixth variable, and would skip the first two
# numbers of each further line.
if grep -B1 'xstate(ntot+j' initialconditionss.f | grep -q return; then
    replace initialconditionss.f 1 '^ {20}\Kreturn' 'if(istat.gt.0) @@' 'if\(istat\.gt\.0\)\s+&'
fi
replace initialconditionss.f 1 "j\+2(?=\)\(1:20\),'\(f20\.0\)',\n)" 'j'

# After a restart an axisymmetric model passes for one with cyclic symmetry, and a static step crashes.
after calinput.f 1 'call restarts\(' 'call logplast_find_axisymmetry(lakon(1:ne),iaxial)'

# A deck is cut off if its lines average more than 132 characters, as those of a long table can.
replace readinput.c 1 '132\*\*nline' 'ipoinpc[*nline]+1'

# Two quadratic faces in contact have up to 16 nodes, whose forces overrun an array of 10 on the stack.
for file in resultsmech.f resultsmech_se.f objective_shapeener_dx.f; do
    if has "$file" 'fnl\(3,10\)'; then replace "$file" 1 'fnl\(3,10\)' 'fnl(3,19)'; fi
done

# Up to 2.21, a material's constants are copied into an array of 21, unchecked.
if has dyna.c 'elconloc\[21\]'; then
    replace dyna.c 1 'elconloc\[21\]' 'elconloc[21+*ncmat_]'
fi

if has resultsmech.f 'elconloc\(21\)'; then # Only 2.20.
    for file in calcspringforc calcstabletimeincvol e_c3d e_c3d_{cs_se,duds,em,se,th,u,u1,us3,us45} e_corio e_damp \
        jouleheating mafilldm materialdata_em objective_shapeener_dx regularization_gn_c resultsem resultstherm \
        resultsmech resultsmech_{se,u1,us3,us45} spring{forc,stiff}_{f2f,n2f}_th springstiff_{f2f,n2f}; do
        replace "$file.f" 1 'elconloc\(21\)' 'elconloc(
            21+ncmat_)'
    done

    # Without penalty contact, the state variables are left out of restart files.
    for file in restartread.f restartwrite.f skip.f; do
        replace "$file" 1 'mortar\.eq\.0' 'mortar.ne.1' 'nstate_\.gt\.0'
    done

    # Hourglass control reads a tangent that an explicit step does not ask for, and so whatever the stack holds.
    replace resultsmech.f 1 'icmd(?=,beta,stre,xkl)' "merge(0,icmd,lakonl(1:5).eq.'C3D8R')
        "
else
    # A restart file of 2.20 would be read as noise.
    uses restartshort.f logplast_cards
    before restartshort.f 1 'iversion\.eq\.0' 'call logplast_check_restart(version)'
fi
